const CssMinimizerPlugin = require('css-minimizer-webpack-plugin');
const { scriptRule, scssRule } = require('h2-split-webpack-plugin/loaders');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { merge } = require('webpack-merge');
const common = require('./webpack.common');

module.exports = merge(common, {
  mode: 'production',
  module: { rules: [scriptRule(), scssRule()] },
  plugins: [
    new MiniCssExtractPlugin({ filename: '[name].[contenthash:8].css' }),
    new CssMinimizerPlugin({ parallel: false }),
  ],
  // webpack's size hints count uncompressed bytes. The plugin prints what each route costs.
  performance: false,
  stats: { preset: 'minimal', logging: 'info' },
});
