const { scriptRule, scssRule } = require('h2-split-webpack-plugin/loaders');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { merge } = require('webpack-merge');
const common = require('./webpack.common');

// In production the plugin hashes file names, minifies scripts and styles, and precompresses.
module.exports = merge(common, {
  mode: 'production',
  module: { rules: [scriptRule(), scssRule()] },
  plugins: [new MiniCssExtractPlugin({ filename: '[name].[contenthash:8].css' })],
  // webpack's size hints count uncompressed bytes. The plugin prints what each route costs.
  performance: false,
  stats: { preset: 'minimal', logging: 'info' },
});
