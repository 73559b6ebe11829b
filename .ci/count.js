// Prints the counts from Jest's JSON results. Fails unless tests ran and all of them passed.
const fs = require('node:fs');

// The file stays empty when a step before Jest fails.
const results = JSON.parse(fs.readFileSync(process.argv[2], 'utf8') || '{}');
const { numPassedTests = 0, numFailedTests = 0, numRuntimeErrorTestSuites = 0 } = results;
// A test file that cannot load has no tests to count, so it counts as one.
const failed = numFailedTests + numRuntimeErrorTestSuites;

console.log(`${numPassedTests} passed, ${failed} failed`);
process.exitCode = numPassedTests > 0 && failed === 0 ? 0 : 1;
