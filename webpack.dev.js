const ReactRefreshPlugin = require('@pmmmwh/react-refresh-webpack-plugin');
const { scriptRule, scssRule } = require('h2-split-webpack-plugin/loaders');
const { merge } = require('webpack-merge');
const common = require('./webpack.common');

module.exports = merge(common, {
  mode: 'development',
  devtool: 'source-map',
  module: { rules: [scriptRule({ refresh: true }), scssRule({ mode: 'development' })] },
  plugins: [new ReactRefreshPlugin({ overlay: false })],
  devServer: { host: '127.0.0.1', historyApiFallback: true, static: false },
});
