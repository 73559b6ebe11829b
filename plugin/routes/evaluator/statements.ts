import type { AnyNode, ForInStatement, ForOfStatement, ForStatement } from 'acorn';
import type { SwitchStatement, VariableDeclaration, WhileStatement } from 'acorn';
import { evaluate } from './expressions';
import { evaluateCall } from './functions';
import { itemsOf, propsOf } from './members';
import { binary } from './operators';
import { bind, namesIn } from './patterns';
import { DEFAULT_EXPORT, type Scope } from './scope';
import { isTruthy } from './values';

/** How a statement ends. After `perhaps`, only the running app knows whether the next one runs. */
type Ending = 'normal' | 'perhaps' | 'return' | 'throw' | 'break' | 'continue';

const MAX_ROUNDS = 10_000;

export function runStatements(nodes: AnyNode[], scope: Scope): Ending {
  nodes.forEach((node) => hoist(node, scope));
  const { evaluator } = scope;
  const { branchDepth } = evaluator;
  let ending: Ending = 'normal';
  for (const node of nodes) {
    ending = run(node, scope);
    if (ending === 'perhaps') evaluator.branchDepth = branchDepth + 1;
    else if (ending !== 'normal') break;
  }
  const mayHaveEnded = evaluator.branchDepth > branchDepth;
  evaluator.branchDepth = branchDepth;
  return mayHaveEnded && ending !== 'return' ? 'perhaps' : ending;
}

function hoist(node: AnyNode, scope: Scope): void {
  if (node.type === 'FunctionDeclaration' && node.id) {
    scope.declare(node.id.name, evaluate(node, scope));
  } else if (node.type === 'VariableDeclaration') {
    const home = homeOf(node, scope);
    for (const name of node.declarations.flatMap(({ id }) => namesIn(id))) {
      if (!home.owns(name)) home.declare(name, undefined);
    }
  } else if ('declaration' in node && node.declaration) hoist(node.declaration, scope);
}

function homeOf({ kind }: VariableDeclaration, scope: Scope): Scope {
  return kind === 'var' ? scope.functionScope : scope;
}

function run(node: AnyNode | null | undefined, scope: Scope): Ending {
  switch (node?.type) {
    case 'ExpressionStatement':
      if (node.expression.type === 'CallExpression') evaluateCall(node.expression, scope, true);
      else evaluate(node.expression, scope);
      return 'normal';
    case 'VariableDeclaration':
      hoist(node, scope);
      for (const { id, init } of node.declarations) {
        if (init) bind(id, evaluate(init, scope), scope, homeOf(node, scope));
      }
      return 'normal';
    case 'ClassDeclaration':
      scope.declare(node.id?.name ?? DEFAULT_EXPORT, evaluate(node, scope));
      return 'normal';
    case 'ExportNamedDeclaration':
      return run(node.declaration, scope);
    case 'ExportDefaultDeclaration': {
      const { declaration } = node;
      const name =
        declaration.type.endsWith('Declaration') && 'id' in declaration && declaration.id;
      if (name) run(declaration, scope);
      scope.declare(DEFAULT_EXPORT, evaluate(name || declaration, scope));
      return 'normal';
    }
    case 'BlockStatement':
      return runStatements(node.body, scope.enterBlock());
    case 'IfStatement': {
      const test = isTruthy(evaluate(node.test, scope));
      if (test !== undefined) return run(test ? node.consequent : node.alternate, scope);
      const branches = [node.consequent, node.alternate];
      return merge(scope.evaluator.inDoubt(() => branches.map((branch) => run(branch, scope))));
    }
    case 'SwitchStatement':
      return runSwitch(node, scope.enterBlock());
    case 'ForOfStatement':
    case 'ForInStatement':
      return runForEach(node, scope);
    case 'ForStatement':
    case 'WhileStatement':
      return runLoop(node, scope.enterBlock());
    case 'TryStatement':
      return run(node.block, scope);
    case 'ReturnStatement':
      scope.functionScope.returns!.push(node.argument ? evaluate(node.argument, scope) : undefined);
      return 'return';
    case 'ThrowStatement':
      return 'throw';
    case 'BreakStatement':
      return 'break';
    case 'ContinueStatement':
      return 'continue';
    default:
      return 'normal';
  }
}

/** A branch that throws shows no page, so the others stay certain. */
function merge(endings: Ending[]): Ending {
  const [first = 'throw', ...others] = endings.filter((ending) => ending !== 'throw');
  return others.every((ending) => ending === first) ? first : 'perhaps';
}

function runSwitch({ discriminant, cases }: SwitchStatement, scope: Scope): Ending {
  const value = evaluate(discriminant, scope);
  const verdicts = cases.map(({ test }) =>
    test ? isTruthy(binary('===', value, evaluate(test, scope), scope.site(test))) : false,
  );
  const starts = cases.flatMap((_, index) => (verdicts[index] === false ? [] : [index]));
  if (!verdicts.includes(true)) starts.push(cases.findIndex(({ test }) => !test));

  const runFrom = (start: number): Ending => {
    const body = start < 0 ? [] : cases.slice(start).flatMap(({ consequent }) => consequent);
    const ending = runStatements(body, scope);
    return ending === 'break' ? 'normal' : ending;
  };
  if (!verdicts.includes(undefined)) return runFrom(starts[0]!);
  return merge(scope.evaluator.inDoubt(() => starts.map(runFrom)));
}

function runForEach(node: ForOfStatement | ForInStatement, scope: Scope): Ending {
  const source = evaluate(node.right, scope);
  const { props, rest } = propsOf(node.type === 'ForInStatement' ? source : undefined);
  const items =
    node.type === 'ForInStatement'
      ? [...props.keys(), ...(rest ? [rest] : [])]
      : itemsOf(source, scope.site(node.right)).items;

  return repeat(scope, (round) => {
    if (round >= items.length) return 'break';
    const inner = scope.enterBlock();
    if (node.left.type !== 'VariableDeclaration') bind(node.left, items[round], inner);
    else bind(node.left.declarations[0]!.id, items[round], inner, homeOf(node.left, inner));
    return run(node.body, inner);
  });
}

function runLoop(node: ForStatement | WhileStatement, scope: Scope): Ending {
  const { init, update } = node as Partial<ForStatement>;
  if (init?.type === 'VariableDeclaration') run(init, scope);
  else if (init) evaluate(init, scope);
  const counters =
    init?.type === 'VariableDeclaration' && init.kind === 'let'
      ? init.declarations.flatMap(({ id }) => namesIn(id))
      : [];

  return repeat(scope, (round) => {
    if (round > 0 && update) evaluate(update, scope);
    const test = node.test ? isTruthy(evaluate(node.test, scope)) : true;
    if (test === false) return 'break';
    if (test === undefined) {
      scope.evaluator.inDoubt(() => run(node.body, scope));
      return 'break';
    }
    // Each round has counters of its own, for the functions that it makes.
    const inner = scope.enterBlock();
    counters.forEach((name) => inner.declare(name, scope.read(name)));
    const ending = run(node.body, inner);
    counters.forEach((name) => scope.assign(name, inner.read(name)));
    return ending === 'perhaps' && !update ? 'break' : ending;
  });
}

function repeat(scope: Scope, runRound: (round: number) => Ending): Ending {
  const returns = scope.functionScope.returns!;
  const returnsBefore = returns.length;
  for (let round = 0; round < MAX_ROUNDS && scope.evaluator.step(); round++) {
    const ending = runRound(round);
    if (ending === 'return' || ending === 'throw') return ending;
    if (ending === 'break') break;
  }
  return returns.length > returnsBefore ? 'perhaps' : 'normal';
}
