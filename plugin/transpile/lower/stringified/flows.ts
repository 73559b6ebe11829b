/**
 * Code such as `new Worker(URL.createObjectURL(new Blob(['(' + job + ')()'])))` runs the text of
 * `job` where no helper of the bundle exists. Such a function has to carry its own.
 *
 * Which functions those are is found in two steps. Each unit lists its *flows*: what may reach a
 * conversion to text, and what may reach each argument of a function that it imports. Then
 * `findStringified` joins the flows of all units. In `greenlet(job)`, one unit says that `job`
 * reaches argument 0 of greenlet, and another that argument 0 of its export becomes text.
 *
 * A wrong guess costs a copy of a helper. To keep that rare, a function counts only if it is
 * stringified directly or uses no variable from outside, as no other could run elsewhere.
 */
import type { AnyNode, Program } from 'acorn';
import type { Scopes } from '../scopes';
import { contains, forEachChild, isClass, isFunction, isVariable, outcomesOf } from '../tree';
import { Callees, argumentsOf, calleeOf, type Import } from './callees';
import { ANY_KEY, append, survey } from './survey';
import { trace } from './trace';

/** Plain data. A function is known by where its body starts. */
export interface Flow {
  /** Absent for a conversion to text. */
  into?: Import & { index: number };
  functions: number[];
  imports: Import[];
  /** Arguments of the unit's own exports and methods, as `name index`. */
  parameters: string[];
}

export interface Flows {
  flows: Flow[];
  exports: [name: string, functions: number[]][];
  /** It starts workers from text, so any function that it is given may become some. */
  startsWorkers: boolean;
}

/** `isLowered` tells the functions that lowering changes; the others need no care. */
export function flowsOf(
  program: Program,
  scopes: Scopes,
  isLowered: (node: AnyNode) => boolean,
): Flows {
  const found = survey(program, scopes);
  const callees = new Callees(scopes, found);
  const closed = new Map<AnyNode, boolean>();
  const positionsOf = (functions: Iterable<[AnyNode, boolean]>): number[] =>
    [...functions].flatMap(([node, direct]) => {
      if (!(isFunction(node) || isClass(node)) || !isLowered(node)) return [];
      if (!direct && !closed.has(node)) closed.set(node, isClosed(node, scopes));
      return direct || closed.get(node) ? node.body.start : [];
    });

  const names = new Map<AnyNode, string[]>();
  const exports: Flows['exports'] = [];
  for (const [name, values] of found.fields) {
    if (name === ANY_KEY) continue;
    const functions = callees.functionsIn(name);
    functions.forEach((node) => append(names, node, name));
    const classes = values.flatMap((node) =>
      node.type === 'Identifier' ? (scopes.bindingOf(node)?.values ?? []) : node,
    );
    const own = positionsOf(
      [...functions, ...classes.filter(isClass)].map((node) => [node, false]),
    );
    if (own.length > 0) exports.push([name, own]);
  }

  const given = new Map<string, AnyNode[]>();
  const toWorkers: AnyNode[] = [];
  for (const call of found.calls) {
    const origin = callees.originOf(calleeOf(call));
    if (!origin) continue;
    argumentsOf(call).forEach((arg, index) => {
      if (arg.type === 'Literal') return;
      if (!('type' in origin)) append(given, JSON.stringify({ ...origin, index }), arg);
      else if (found.workers.some((position) => contains(origin, position))) toWorkers.push(arg);
    });
  }

  function flowOf(expressions: AnyNode[], isText: boolean, into?: Flow['into']): Flow[] {
    const sources = trace(expressions, { scopes, survey: found, callees });
    const functions = positionsOf(
      [...sources.functions].map(([node, direct]) => [node, isText && direct]),
    );
    const parameters = sources.parameters.flatMap(({ owner, index }) =>
      (names.get(owner) ?? []).map((name) => `${name} ${index}`),
    );
    const imports = new Map(sources.imports.map((item) => [`${item.id} ${item.name}`, item]));
    return functions.length + parameters.length + imports.size === 0
      ? []
      : [{ into, functions, imports: [...imports.values()], parameters: [...new Set(parameters)] }];
  }

  return {
    flows: [
      ...flowOf(found.texts, true),
      ...flowOf(toWorkers.flatMap(withOptions), false),
      ...[...given].flatMap(([into, args]) =>
        flowOf(args.flatMap(withOptions), false, JSON.parse(into)),
      ),
    ],
    exports,
    startsWorkers: found.workers.length > 0,
  };
}

/** An argument, and its values if it is a literal such as `{ task }`. */
function withOptions(arg: AnyNode): AnyNode[] {
  return outcomesOf(arg).flatMap((node): AnyNode | AnyNode[] =>
    node.type === 'ObjectExpression'
      ? node.properties.flatMap((property) => ('value' in property ? property.value : []))
      : node,
  );
}

/** Whether all that it refers to is a global, itself, or declared within it. */
function isClosed(owner: AnyNode, scopes: Scopes): boolean {
  let closed = true;
  forEachChild(owner, function visit(node, parent): void {
    if (!closed) return;
    if (node.type !== 'Identifier') return forEachChild(node, visit);
    const binding = isVariable(node, parent) ? scopes.bindingOf(node) : undefined;
    if (binding) closed = contains(owner, binding.start) || binding.values.includes(owner);
  });
  return closed;
}
