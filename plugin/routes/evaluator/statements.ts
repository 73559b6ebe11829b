import type { AnyNode, Node, SwitchStatement, TryStatement } from 'acorn';
import { anyOf, inTurn, jump, landing, NORMAL, type Ending } from './endings';
import { evaluate } from './expressions';
import { evaluateCall } from './functions';
import { runForEach, runLoop } from './loops';
import { binary } from './operators';
import { bind, namesIn } from './patterns';
import { DEFAULT_EXPORT, type Scope } from './scope';
import { findAll } from './syntax';
import { either, isTruthy, type Value } from './values';

const varsByBody = new WeakMap<Node[], string[]>();

/** Runs the statements of a module or a function, whose scope also holds every `var` in them. */
export function runBody(nodes: AnyNode[], scope: Scope): Ending {
  if (!varsByBody.has(nodes)) varsByBody.set(nodes, nodes.flatMap(varsIn));
  for (const name of varsByBody.get(nodes)!) if (!scope.owns(name)) scope.declare(name, undefined);
  return runStatements(nodes, scope);
}

function varsIn(node: AnyNode | null | undefined): string[] {
  if (node?.type === 'VariableDeclaration') {
    return node.kind === 'var' ? node.declarations.flatMap(({ id }) => namesIn(id)) : [];
  }
  if (!node || !/Statement$|^(SwitchCase|CatchClause|ExportNamedDeclaration)$/.test(node.type)) {
    return [];
  }
  const children = Object.values(node).flat() as (AnyNode | null)[];
  return children.filter((child) => child?.type).flatMap(varsIn);
}

function runStatements(nodes: AnyNode[], scope: Scope): Ending {
  nodes.forEach((node) => hoist(node, scope));
  const { branches } = scope.evaluator;
  return branches.block(() => {
    let ending = NORMAL;
    for (const node of nodes) {
      const own = run(node, scope);
      ending = inTurn(ending, own);
      if (!own.goesOn) break;
      if (own.jumps.length > 0) branches.doubt();
    }
    return ending;
  });
}

function hoist(node: AnyNode, scope: Scope): void {
  if (node.type === 'FunctionDeclaration' && node.id) {
    scope.declare(node.id.name, evaluate(node, scope));
  } else if (node.type === 'VariableDeclaration' && node.kind !== 'var') {
    for (const name of node.declarations.flatMap(({ id }) => namesIn(id))) {
      if (!scope.owns(name)) scope.declare(name, undefined);
    }
  } else if ('declaration' in node && node.declaration) hoist(node.declaration, scope);
}

/** `labels` are those that stand right before the statement. */
export function run(node: AnyNode | null | undefined, scope: Scope, labels: string[] = []): Ending {
  const { branches } = scope.evaluator;
  switch (node?.type) {
    case 'ExpressionStatement':
      if (node.expression.type === 'CallExpression') evaluateCall(node.expression, scope, true);
      else evaluate(node.expression, scope);
      return NORMAL;
    case 'VariableDeclaration':
      hoist(node, scope);
      for (const { id, init } of node.declarations) {
        if (init) bind(id, evaluate(init, scope), scope, node.kind === 'var' ? undefined : scope);
      }
      return NORMAL;
    case 'ClassDeclaration':
      scope.declare(node.id?.name ?? DEFAULT_EXPORT, evaluate(node, scope));
      return NORMAL;
    case 'ExportNamedDeclaration':
      return run(node.declaration, scope);
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      const name =
        declaration.type.endsWith('Declaration') && 'id' in declaration && declaration.id;
      if (name) run(declaration, scope);
      scope.declare(DEFAULT_EXPORT, evaluate(name || declaration, scope));
      return NORMAL;
    }
    case 'BlockStatement':
      return runStatements(node.body, scope.enterBlock());
    case 'LabeledStatement': {
      const { name } = node.label;
      return landing(run(node.body, scope, [...labels, name]), [`break ${name}`]);
    }
    case 'IfStatement': {
      const test = isTruthy(evaluate(node.test, scope));
      if (test !== undefined) return run(test ? node.consequent : node.alternate, scope);
      const sides = [node.consequent, node.alternate];
      return anyOf(sides.map((side) => branches.inDoubt(() => run(side, scope))));
    }
    case 'SwitchStatement':
      return runSwitch(node, scope);
    case 'ForOfStatement':
    case 'ForInStatement':
      return runForEach(node, scope, labels);
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return runLoop(node, scope, labels);
    case 'TryStatement':
      return runTry(node, scope);
    case 'ReturnStatement':
      scope.functionScope.returns!.push(node.argument ? evaluate(node.argument, scope) : undefined);
      return jump('return');
    case 'ThrowStatement':
      if (!branches.isInTry) return anyOf([]);
      branches.mayThrow(evaluate(node.argument, scope));
      return jump('throw');
    case 'BreakStatement':
      return jump(`break ${node.label?.name ?? ''}`);
    case 'ContinueStatement':
      return jump(`continue ${node.label?.name ?? ''}`);
    default:
      return NORMAL;
  }
}

function runSwitch({ discriminant, cases }: SwitchStatement, scope: Scope): Ending {
  const { branches } = scope.evaluator;
  const value = evaluate(discriminant, scope);
  const starts: number[] = [];
  const isFound = branches.block(() =>
    cases.some(({ test }, index) => {
      if (!test) return false;
      const verdict = isTruthy(binary('===', value, evaluate(test, scope), scope.site(test)));
      if (verdict !== false) starts.push(index);
      if (verdict === undefined) branches.doubt();
      return verdict;
    }),
  );
  if (!isFound) starts.push(cases.findIndex(({ test }) => !test));

  const runFrom = (start: number): Ending => {
    const inner = scope.enterBlock();
    const bodies = cases.map(({ consequent }) => consequent);
    bodies
      .slice(0, start)
      .flat()
      .forEach((node) => hoist(node, inner));
    return start < 0
      ? NORMAL
      : landing(runStatements(bodies.slice(start).flat(), inner), ['break ']);
  };
  if (starts.length === 1) return runFrom(starts[0]!);
  return anyOf(starts.map((start) => branches.inDoubt(() => runFrom(start))));
}

function runTry(node: TryStatement, scope: Scope): Ending {
  const { finalizer } = node;
  if (!finalizer) return runCaught(node, scope);

  const { branches } = scope.evaluator;
  const returns = scope.functionScope.returns!;
  const returnsBefore = returns.length;
  // What is thrown stops the app, unless something around catches it, or the finalizer drops it.
  const thrown: Value[] = [];
  const isWatched = branches.isInTry || hasJump(finalizer);
  const own = isWatched
    ? branches.inDoubt(() => runCaught(node, scope), { thrown })
    : runCaught(node, scope);

  const returnsWithin = returns.length - returnsBefore;
  const last = run(finalizer, scope);
  if (!last.goesOn) {
    returns.splice(returnsBefore, returnsWithin);
    return last;
  }
  thrown.forEach((value) => branches.mayThrow(value));
  const jumps = own.jumps.filter((it) => it !== 'throw' || branches.isInTry);
  return inTurn(last, { ...own, jumps });
}

function runCaught({ block, handler }: TryStatement, scope: Scope): Ending {
  if (!handler) return run(block, scope);
  const { branches } = scope.evaluator;
  const thrown: Value[] = [];
  const own = branches.inDoubt(() => run(block, scope), { thrown });
  if (thrown.length === 0) return own;

  const runHandler = (): Ending => {
    const inner = scope.enterBlock();
    if (handler.param) bind(handler.param, either(thrown), inner, inner);
    return run(handler.body, inner);
  };
  const otherwise = { ...own, jumps: own.jumps.filter((it) => it !== 'throw') };
  if (!otherwise.goesOn && otherwise.jumps.length === 0) return runHandler();
  return anyOf([otherwise, branches.inDoubt(runHandler)]);
}

function hasJump(node: Node): boolean {
  const kinds = ['ReturnStatement', 'BreakStatement', 'ContinueStatement'] as const;
  return kinds.some((kind) => findAll(node, kind).length > 0);
}
