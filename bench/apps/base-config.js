const path = require('node:path');
const { scriptRule } = require('h2-split-webpack-plugin/loaders');

function webpackPlugins() {
  return {
    Css: require('mini-css-extract-plugin'),
    Define: require('webpack').DefinePlugin,
    Html: require('html-webpack-plugin'),
  };
}

/**
 * What it takes to build an app, with no word on splitting or minifying.
 * `scriptRules` must turn its TypeScript and React JSX into JavaScript.
 */
function baseConfig(app, options = {}) {
  const { context } = app;
  const { outputPath = path.join(__dirname, '../.tmp/dist', app.name) } = options;
  const { scriptRules = [scriptRule()], plugins: { Css, Define, Html } = webpackPlugins() } =
    options;
  const { rules = [], plugins = [], alias = {}, ignoreWarnings } = app.webpack?.(context) ?? {};
  const styleRule = (test, ...loaders) => ({
    test,
    type: 'javascript/auto',
    use: [Css.loader, 'css-loader', ...loaders],
  });

  return {
    mode: 'production',
    context,
    entry: { main: [...(app.entryStyles ?? []), app.entry] },
    output: {
      path: outputPath,
      publicPath: '/',
      filename: '[name].[contenthash:8].js',
      clean: true,
    },
    resolve: { alias, extensions: ['.js', '.ts', '.jsx', '.tsx', '.json'] },
    module: {
      rules: [
        ...scriptRules,
        ...rules,
        styleRule(/\.css$/),
        styleRule(/\.scss$/, 'sass-loader'),
        styleRule(/\.less$/, {
          loader: 'less-loader',
          options: { lessOptions: app.less?.(context) },
        }),
        { test: /\.(png|svg)$/, type: 'asset/resource' },
        { resourceQuery: '?raw', type: 'asset/source' },
      ],
    },
    plugins: [
      new Html({ templateContent: app.html }),
      new Css({ filename: '[name].[contenthash:8].css', ignoreOrder: true }),
      new Define(app.define ?? {}),
      ...plugins,
    ],
    ignoreWarnings,
    performance: false,
  };
}

module.exports = { baseConfig };
