const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { scriptRule, scssRule } = require('h2-split-webpack-plugin/loaders');
const HtmlWebpackPlugin = require('html-webpack-plugin');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');

module.exports = {
  mode: 'production',
  entry: './src/index.jsx',
  module: { rules: [scriptRule(), scssRule()] },
  plugins: [
    new HtmlWebpackPlugin(),
    new MiniCssExtractPlugin({ filename: '[name].[contenthash:8].css' }),
    new H2SplitPlugin({ transpile: { targets: 'chrome 80' }, report: true }),
  ],
  performance: false,
};
