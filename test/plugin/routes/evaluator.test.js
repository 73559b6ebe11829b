const { Evaluator } = require('../../../lib/plugin/routes/evaluator/evaluator');
const { optionsOf, Unknown } = require('../../../lib/plugin/routes/evaluator/values');
const { ModuleSource } = require('../../../lib/plugin/routes/module-source');
const { graphOf } = require('./graph');
const { randomProgram } = require('./random-program');

/** For each item of the program's `results`, the values that the evaluator holds possible. */
function evaluate(code) {
  const source = new ModuleSource(graphOf({ './index': code }).modules[0], () => undefined);
  return new Evaluator().module(source).scope.read('results').items.map(optionsOf);
}

/** Nothing, if the program throws: then the app shows no page. */
function runInNode(code, window) {
  const program = new Function('window', `'use strict'; ${code}; return results`);
  try {
    return program(window);
  } catch {
    return undefined;
  }
}

const WINDOWS = [true, false].flatMap((on) =>
  [0, 1, 4].flatMap((count) => [0, 'yes'].map((off) => ({ on, off, count }))),
);
const isUnknown = (value) => value instanceof Unknown;

test.each([
  ['constants', false, 0.8],
  ['what only the browser knows', true, 0.25],
])("random programs on %s give Node's values, or none", (_, hasInputs, knownShare) => {
  const counts = { all: 0, known: 0 };
  for (let seed = 1; seed <= 300; seed++) {
    const code = randomProgram(seed * 7919, hasInputs);
    const runs = (hasInputs ? WINDOWS : [{}]).map((it) => runInNode(code, it)).filter(Boolean);
    if (runs.length === 0) continue;
    evaluate(code).forEach((options, index) => {
      counts.all++;
      if (options.some(isUnknown)) return;
      if (options.length === 1) counts.known++;
      const missed = runs.map((it) => it[index]).filter((value) => !options.includes(value));
      if (missed.length > 0)
        throw new Error(`Result ${index} is ${missed[0]}, not ${options}:\n${code}`);
    });
  }
  // An evaluator that knew nothing would never be wrong.
  expect(counts.known / counts.all).toBeGreaterThan(knownShare);
});

test.each([
  ['do…while', `let n = 0; do n += 2; while (n < 5);`, 6],
  ['a label', `let n = 0; a: for (;;) for (;;) { if (++n < 3) continue a; break a; }`, 3],
  ['finally', `let n = 0; try { n = 1; } finally { n *= 5; }`, 5],
  ['a return in finally', `const n = (() => { try { return 1; } finally { return 2; } })();`, 2],
  ['catch', `let n; try { throw 4; } catch (error) { n = error; }`, 4],
  ['sort', `const n = [3, 10, 2].sort((a, b) => a - b).join();`, '2,3,10'],
  [
    'Array.prototype',
    `const all = [1]; Array.prototype.push.apply(all, [2]); const n = all.length;`,
    2,
  ],
  ['a tag', 'const n = ((texts, value) => texts[0] + value)`a${1}`;', 'a1'],
  [
    "a function with the name of a compiler's helper",
    `const _read = (it) => it + 1; const n = _read(1);`,
    2,
  ],
])('%s is followed', (_, code, value) => {
  expect(evaluate(`${code} const results = [n];`)).toEqual([[value]]);
});

test.each([
  ['a loop that outlasts the evaluator', `let n = 0; while (n < 20000) n++;`],
  ['a generator', `function* all() { yield 1; } const n = [...all()].length;`],
  ["a library's loop", `let n = 0; window._.each([1, 2], () => n++);`],
  [
    'spread arguments',
    `const all = []; all.push(...(window.on ? [1] : [])); const n = all.length;`,
  ],
  [
    'a list behind an unknown key',
    `const a = []; ({ a })[window.key].push(1); const n = a.length;`,
  ],
])('%s is not known', (_, code) => {
  expect(evaluate(`${code} const results = [n];`)[0].some(isUnknown)).toBe(true);
});
