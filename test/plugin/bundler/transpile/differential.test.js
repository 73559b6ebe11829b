const fc = require('fast-check');
const { H2SplitPlugin } = require('../../../..');
const { build } = require('../../../support/build');
const { createProject } = require('../../../support/project');
const { EVERYTHING, program } = require('./programs');
const { expectSyntax, runInRealm } = require('./realm');

// Each with the last edition of the language that all of it can read.
const TARGETS = [
  ['ie 11', 5],
  ['chrome 51', 2015],
  ['chrome 62, safari 11.1', 2018],
  ['chrome 80, safari 13.1, firefox 78', 2020],
];

async function expectSameResult(files, [targets, edition], split = true) {
  const context = createProject(files);
  const plain = await build(context, {
    optimization: { minimize: false },
    output: { path: `${context}/plain` },
  });
  const plugins = [new H2SplitPlugin({ transpile: { targets }, split, compress: false })];
  const lowered = await build(context, { plugins });

  expectSyntax(lowered, edition);
  const { result } = await runInRealm(lowered, { es5: edition === 5 });
  expect(result).toEqual((await runInRealm(plain)).result);
  expect(result.flat(Infinity).every(Number.isFinite)).toBe(true);
}

test.each(TARGETS)('a program with every syntax gives the same result for %s', (...target) =>
  expectSameResult(EVERYTHING, target),
);

test('generated programs give the same result with the plugin and without it', () =>
  fc.assert(
    fc.asyncProperty(program, fc.constantFrom(...TARGETS), fc.boolean(), expectSameResult),
    {
      seed: Number(process.env.SEED ?? 2026),
      numRuns: Number(process.env.RUNS ?? 10),
      endOnFailure: true,
    },
  ));
