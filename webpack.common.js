const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlWebpackPlugin = require('html-webpack-plugin');

const font = '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2';

module.exports = {
  context: path.join(__dirname, 'fixtures/demo'),
  entry: './src/index.jsx',
  output: { path: path.join(__dirname, 'dist'), publicPath: '/', clean: true },
  module: { rules: [{ resourceQuery: '?raw', type: 'asset/source' }] },
  plugins: [
    new HtmlWebpackPlugin({ template: './index.html' }),
    new H2SplitPlugin({
      // The routes themselves are read from src/router.jsx.
      routes: { '/*': { preload: [font] }, '/admin/*': { isolate: true } },
    }),
  ],
};
