import type { AnyNode, CallExpression, Function as FunctionNode, NewExpression } from 'acorn';
import type { Evaluator } from './evaluator';
import { evaluate } from './expressions';
import { isElementFactory } from './libraries';
import { withoutKeys } from './members';
import type { SourceModule } from './source';
import { dottedName, isFunction, walk } from './syntax';
import { callOf, Deferred, Func, lastKeyOf, List, optionsOf, Unknown } from './values';
import type { Dict, Value } from './values';

/** A call, or a JSX element, somewhere in a module. */
export interface CallSite {
  module: SourceModule;
  node: CallExpression | NewExpression;
  ancestors: AnyNode[];
}

const MAX_CALLER_DEPTH = 4;

/** Finds calls in modules, and works out their arguments. */
export class CallSites {
  constructor(
    private readonly evaluator: Evaluator,
    /** The modules that may use an export with this name. */
    private readonly usersOf: (module: SourceModule, name: string) => SourceModule[],
  ) {}

  find(module: SourceModule, accept: (node: CallSite['node']) => boolean): CallSite[] {
    const sites: CallSite[] = [];
    walk(module.ast, (node, ancestors) => {
      if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return;
      if (accept(node)) sites.push({ module, node, ancestors: [...ancestors] });
    });
    return sites;
  }

  /** The function that is called, or the element's type, if the module's top level names it. */
  subjectOf(module: SourceModule, { callee, arguments: [type] }: CallSite['node']): Value {
    const subject = this.valueNamed(module, callee);
    return isElementFactory(subject) ? this.valueNamed(module, type) : subject;
  }

  /** What a name such as `a.b` means at the module's top level. */
  valueNamed(module: SourceModule, node?: AnyNode): Value {
    const { scope } = this.evaluator.module(module);
    return node && dottedName(node) ? evaluate(node, scope) : undefined;
  }

  /** What the call returns, for each time that the app may get to it. */
  reach(site: CallSite, depth = 0): Value[] {
    const { evaluator } = this;
    const isReached = (): boolean => evaluator.valuesAt(site.node).length > 0;
    evaluator.module(site.module);

    const functions = site.ancestors.filter(isFunction);
    if (!isReached() && functions[0]?.params.length && depth < MAX_CALLER_DEPTH) {
      for (const caller of this.#callersOf(site, functions[0])) {
        this.reach(caller, depth + 1).forEach((result) => this.#render(result));
      }
    }
    for (const node of site.ancestors.filter(
      (it) => isFunction(it) || it.type === 'PropertyDefinition',
    )) {
      if (isReached()) break;
      const params = isFunction(node) ? node.params : [];
      const args = params.map((param) => new Unknown({ module: site.module, node: param }));
      evaluator.valuesAt(node).forEach((func) => evaluator.call(func, args));
    }
    return evaluator.valuesAt(site.node).flatMap(optionsOf);
  }

  #callersOf({ module, ancestors }: CallSite, node: FunctionNode): CallSite[] {
    const parent = ancestors[ancestors.indexOf(node as AnyNode) - 1]!;
    const id = parent.type === 'VariableDeclarator' ? parent.id : node.id;
    if (!id && !/^(ExportDefault|Assignment)/.test(parent.type)) return [];

    const users = [module, ...this.usersOf(module, id?.type === 'Identifier' ? id.name : '')];
    const isTheFunction = (subject: Value): boolean =>
      (!(subject instanceof Deferred) || users.includes(subject.module!)) &&
      optionsOf(subject).some((it) => it instanceof Func && it.closure?.node === node);
    return users.flatMap((user) =>
      this.find(user, (call) => isTheFunction(this.subjectOf(user, call))),
    );
  }

  #render(result: Value): void {
    const call = callOf(result);
    if (call && isElementFactory(call.callee)) {
      this.evaluator.call(call.args[0], [propsOfElement(this.evaluator, call)]);
    }
  }
}

/** `createElement` takes the children after the props, and `jsx` among them. */
export function propsOfElement(
  evaluator: Evaluator,
  { callee, args: [, props, ...children] }: { callee: Unknown; args: Value[] },
): Dict {
  const dict = withoutKeys(evaluator, props, []);
  if (!lastKeyOf(callee)!.startsWith('jsx') && children.length > 0) {
    dict.props.set('children', children.length === 1 ? children[0] : new List(children));
  }
  return dict;
}
