// Runs a slice of the tests on the oldest webpack that the package accepts.
const { jest: base } = require('../../package.json');

// Only tests that build in Jest's own process, since the mapping below reaches no other.
const SLICE = [
  'loaders/script-rule',
  'plugin/bundler/describe/pages',
  'plugin/bundler/routes/option',
  'plugin/bundler/runtime/start',
  'plugin/bundler/split/set-ups',
  'plugin/bundler/transpile/set-ups',
  'plugin/bundler/warnings',
];

// Patterns for the names of tests that use, or expect the output of, a later webpack.
const NEED_LATER_WEBPACK = [
  'webpack.s own HTML',
  'module true',
  'with module output',
  'a module with a runtime chunk',
  'takes the functions that a page is first to need',
];

module.exports = {
  ...base,
  rootDir: '../..',
  testMatch: SLICE.map((name) => require.resolve(`../${name}.test.js`)),
  testNamePattern: `^(?!.*(${NEED_LATER_WEBPACK.join('|')}))`,
  // For every module, so plugins and loaders that require webpack get the old one too.
  moduleNameMapper: { '^webpack(/.*)?$': 'webpack-oldest$1' },
  setupFilesAfterEnv: [require.resolve('./check-version.js')],
};
