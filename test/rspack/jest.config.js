const { jest: base } = require('../../package.json');
module.exports = {
  ...base,
  rootDir: '../..',
  testEnvironment: require.resolve('./environment.js'),
  moduleNameMapper: {
    '^webpack$': require.resolve('./as-webpack.js'),
    '^mini-css-extract-plugin$': require.resolve('./as-css-extract.js'),
  },
};
