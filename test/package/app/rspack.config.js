const { CssExtractRspackPlugin, HtmlRspackPlugin } = require('@rspack/core');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { scriptRule, scssRule } = require('h2-split-webpack-plugin/loaders');

module.exports = {
  mode: 'production',
  entry: './src/index.jsx',
  module: { rules: [scriptRule(), scssRule()] },
  plugins: [
    new HtmlRspackPlugin(),
    new CssExtractRspackPlugin({ filename: '[name].[contenthash:8].css' }),
    new H2SplitPlugin({ transpile: { targets: 'chrome 80' }, report: true }),
  ],
  performance: false,
};
