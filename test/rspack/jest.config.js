const { jest: base } = require('../../package.json');
module.exports = {
  ...base,
  rootDir: '../..',
  testEnvironment: require.resolve('./environment.js'),
  moduleNameMapper: {
    '^webpack$': require.resolve('./as-webpack.js'),
    '^html-webpack-plugin$': require.resolve('./as-html.js'),
    '^webpack-subresource-integrity$': require.resolve('./as-integrity.js'),
    '^mini-css-extract-plugin$': require.resolve('./as-css-extract.js'),
  },
};
