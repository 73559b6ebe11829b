// Adds up the counts in Jest's JSON results. Fails unless each run had tests and all of them passed.
const fs = require('node:fs');

const runs = process.argv.slice(2).map((file) => {
  // The file stays empty when a step before Jest fails.
  const results = JSON.parse(fs.readFileSync(file, 'utf8') || '{}');
  const { numPassedTests = 0, numFailedTests = 0, numRuntimeErrorTestSuites = 0 } = results;
  // A test file that cannot load has no tests to count, so it counts as one.
  return { passed: numPassedTests, failed: numFailedTests + numRuntimeErrorTestSuites };
});
const total = (key) => runs.reduce((sum, run) => sum + run[key], 0);

console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = runs.every(({ passed, failed }) => passed > 0 && failed === 0) ? 0 : 1;
