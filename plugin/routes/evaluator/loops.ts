import type { DoWhileStatement, ForInStatement, ForOfStatement, ForStatement } from 'acorn';
import type { WhileStatement } from 'acorn';
import { anyOf, inTurn, jump, landing, NORMAL, type Ending, type Jump } from './endings';
import { evaluate } from './expressions';
import { visitItem } from './list-methods';
import { itemsOf, keysOf } from './members';
import { bind, namesIn } from './patterns';
import type { Scope } from './scope';
import { run } from './statements';
import { isTruthy, List, settle } from './values';

const MAX_ROUNDS = 10_000;
const DONE = jump('break ');

const continues = (labels: string[]): Jump[] => ['', ...labels].map((it): Jump => `continue ${it}`);

export function runForEach(
  node: ForOfStatement | ForInStatement,
  scope: Scope,
  labels: string[],
): Ending {
  const { evaluator } = scope;
  const source = settle(evaluate(node.right, scope));
  let list =
    node.type === 'ForInStatement' ? keysOf(source) : itemsOf(source, scope.site(node.right));
  // The loop also gets to the items that its body adds.
  if (node.type === 'ForOfStatement' && source instanceof List) list = source;
  const { length } = list.items;

  const runBody = (index: number): Ending => {
    const { left } = node;
    const inner = scope.enterBlock();
    const isDeclared = left.type === 'VariableDeclaration';
    const pattern = isDeclared ? left.declarations[0]!.id : left;
    bind(pattern, list.items[index], inner, isDeclared && left.kind !== 'var' ? inner : undefined);
    return landing(run(node.body, inner), continues(labels));
  };
  return runRounds(scope, (round) => {
    if (round >= list.items.length) return DONE;
    if (list.exact && round < MAX_ROUNDS) return runBody(round);
    if (round < length)
      return anyOf([NORMAL, visitItem(evaluator, list, round, () => runBody(round))]);
    list = new List([scope.unknown(node.right)], false);
    return anyOf([DONE, { ...evaluator.branches.repeatedly(() => runBody(0)), goesOn: false }]);
  });
}

export function runLoop(
  node: ForStatement | WhileStatement | DoWhileStatement,
  outer: Scope,
  labels: string[],
): Ending {
  const { branches } = outer.evaluator;
  const { init, update } = node as Partial<ForStatement>;
  let scope = outer.enterBlock();
  if (init?.type === 'VariableDeclaration') run(init, scope);
  else if (init) evaluate(init, scope);
  const isLexical = init?.type === 'VariableDeclaration' && init.kind !== 'var';
  const counters = isLexical ? init.declarations.flatMap(({ id }) => namesIn(id)) : [];

  const test = (): boolean | undefined => !node.test || isTruthy(evaluate(node.test, scope));
  const runBody = (): Ending => landing(run(node.body, scope), continues(labels));
  const advance = (): void => void (update && evaluate(update, scope));
  const runTheRest = (): Ending => {
    const pass = (): Ending => {
      const ending = runBody();
      if (ending.jumps.length > 0) branches.doubt();
      advance();
      test();
      return ending;
    };
    // A compiler's state machine for `async` runs each of its cases once.
    const isStateMachine = node.body.type === 'SwitchStatement' && node.test?.type === 'Literal';
    const ending = isStateMachine ? branches.inDoubt(pass) : branches.repeatedly(pass);
    return anyOf([DONE, { ...ending, goesOn: false }]);
  };

  let mayHaveLeft = false;
  return runRounds(outer, (round) => {
    if (round > 0) {
      // Each round has counters of its own, for the functions that it makes.
      const last = scope;
      scope = outer.enterBlock();
      counters.forEach((name) => scope.declare(name, last.read(name)));
      advance();
    }
    const verdict = (round === 0 && node.type === 'DoWhileStatement') || test();
    if (verdict === false) return DONE;
    const isEndless = round >= MAX_ROUNDS || (mayHaveLeft && !(update && node.test));
    if (verdict === undefined || isEndless) return runTheRest();
    const ending = runBody();
    mayHaveLeft ||= ending.jumps.length > 0;
    return ending;
  });
}

function runRounds({ evaluator }: Scope, runRound: (round: number) => Ending): Ending {
  return evaluator.branches.block(() => {
    let ending = NORMAL;
    for (let round = 0; ending.goesOn && evaluator.step(); round++) {
      const own = runRound(round);
      ending = inTurn(ending, own);
      if (own.goesOn && own.jumps.length > 0) evaluator.branches.doubt();
    }
    return landing(ending, DONE.jumps);
  });
}
