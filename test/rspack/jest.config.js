// Runs the shared tests with Rspack and its own plugins in the place of webpack's.
const { jest: base } = require('../../package.json');
const SHARED = require('./shared-tests');

module.exports = {
  ...base,
  rootDir: '../..',
  testEnvironment: require.resolve('./environment.js'),
  testMatch: Object.keys(SHARED).map((name) => require.resolve(`../${name}.test.js`)),
  testNamePattern: `^(?!.*(${Object.values(SHARED).flat().join('|')}))`,
  moduleNameMapper: {
    '^webpack$': require.resolve('./as-webpack.js'),
    '^html-webpack-plugin$': require.resolve('./as-html.js'),
    '^mini-css-extract-plugin$': require.resolve('./as-css-extract.js'),
    '^webpack-subresource-integrity$': require.resolve('./as-integrity.js'),
  },
};
