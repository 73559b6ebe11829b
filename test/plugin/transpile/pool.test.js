const { runJobs } = require('../../../lib/plugin/transpile/lower/pool');

test('worker threads give the same result as the main thread', async () => {
  const code = `x ||= "${'a'.repeat(350_000)}";`;
  const job = {
    kind: 'factory',
    regions: [{ start: 0, end: code.length, header: 'function(){', code }],
    taken: [],
    shadowed: [],
    versions: { chrome: '80.0.0' },
  };
  const results = [];
  await runJobs([job, { ...job }], (_, result) => results.push(result));
  expect(results[0].edits[0].code.slice(0, 12)).toBe('x || (x = "a');
  expect(results[1]).toEqual(results[0]);
});
