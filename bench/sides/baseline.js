// What a team has without the plugin. Headline figures are measured against this.
const path = require('node:path');
const { SPLIT_CONFIGS } = require('./split-configs');

const TARGETS = 'chrome 80, safari 13.1, firefox 78';

function babelRule(app, test, targets, ...presets) {
  const corejs = require('core-js/package.json').version.replace(/\.\d+$/, '');
  const env = ['@babel/preset-env', { bugfixes: true, useBuiltIns: 'usage', corejs }];
  return {
    test,
    include: path.join(app.context, 'src'),
    loader: require.resolve('babel-loader'),
    options: {
      configFile: false,
      babelrc: false,
      targets,
      presets: [env, ...presets].map(([name, options]) => [require.resolve(name), options]),
    },
  };
}

/** To be merged into `app.config({ scriptRules: [] })`. */
function baselineConfig(app, targets = TARGETS) {
  const CssMinimizerPlugin = require('css-minimizer-webpack-plugin');
  const TerserPlugin = require('terser-webpack-plugin');
  // A Vue app's JSX is not React's, and has a rule of its own.
  const jsx = app.entry.endsWith('.jsx') ? [['@babel/preset-react', { runtime: 'automatic' }]] : [];
  // The script of a .vue file has no extension of its own.
  const typescript = (isTSX) => ['@babel/preset-typescript', { allExtensions: true, isTSX }];
  return {
    target: `browserslist:${targets}`,
    module: {
      rules: [
        babelRule(app, /\.jsx?$/, targets, ...jsx),
        babelRule(app, /\.ts$/, targets, typescript(false)),
        babelRule(app, /\.tsx$/, targets, ...jsx, typescript(true)),
      ],
    },
    optimization: {
      ...SPLIT_CONFIGS.all,
      minimizer: [new TerserPlugin(), new CssMinimizerPlugin()],
    },
  };
}

module.exports = { TARGETS, baselineConfig };
