// But for the baseline, every side compiles TypeScript and JSX with the same loader and minifies
// with the same minimizer, so they differ only in how they lower and polyfill.
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { baselineConfig } = require('../sides/baseline');
const { suppliedMinimizers } = require('../sides/bundlers');

const CORE_JS = require('core-js/package.json').version.replace(/\.\d+$/, '');
const SPLIT = { splitChunks: { chunks: 'all' }, runtimeChunk: 'single' };
const ONLY_LOWERING = { split: false, preloadInPage: false, prefetch: false, recover: false };

function loaderSide(loader, options, { targets }) {
  const rule = {
    enforce: 'post',
    test: /\.([cm]?js|jsx|tsx?|vue)$/,
    resourceQuery: { not: [/type=style/, /raw/] },
    exclude: /node_modules[\\/](core-js|css-loader|@babel[\\/]runtime)[\\/]/,
    loader: require.resolve(loader),
    options,
  };
  return {
    target: `browserslist:${targets}`,
    module: { rules: [rule] },
    // The imports that the loaders add must resolve from any package.
    resolve: { modules: ['node_modules', path.join(__dirname, '../node_modules')] },
    optimization: { ...SPLIT, minimizer: suppliedMinimizers() },
  };
}

function babelSide(plugins, settings) {
  const { targets, polyfills } = settings;
  const usage = polyfills ? { useBuiltIns: 'usage', corejs: CORE_JS } : {};
  const presets = [[require.resolve('@babel/preset-env'), { bugfixes: true, ...usage }]];
  const options = { configFile: false, babelrc: false, compact: false, sourceType: 'unambiguous' };
  return loaderSide('babel-loader', { ...options, targets, presets, plugins }, settings);
}

/** Each `config` takes `{ targets, polyfills, sameSplit }` and the app. */
const SIDES = {
  ours: {
    label: 'This plugin',
    config: ({ targets, polyfills, sameSplit }, app) => ({
      optimization: sameSplit ? SPLIT : {},
      plugins: [
        new H2SplitPlugin({
          routes: app.routesOption,
          ...(sameSplit && ONLY_LOWERING),
          transpile: { targets, polyfills },
          compress: false,
        }),
      ],
    }),
  },
  baseline: {
    label: 'Baseline',
    scriptRules: [],
    config: ({ targets }, app) => baselineConfig(app, targets),
  },
  peer: {
    label: 'babel-loader, transform-runtime',
    config(settings) {
      const { version } = require('@babel/runtime/package.json');
      return babelSide(
        [[require.resolve('@babel/plugin-transform-runtime'), { version }]],
        settings,
      );
    },
  },
  plain: { label: 'babel-loader, plain', config: (settings) => babelSide([], settings) },
  swc: {
    label: 'swc-loader',
    config(settings) {
      const usage = settings.polyfills ? { mode: 'usage', coreJs: CORE_JS } : {};
      const env = { targets: settings.targets, bugfixes: true, ...usage };
      const jsc = { parser: { syntax: 'ecmascript' } };
      return loaderSide('swc-loader', { swcrc: false, isModule: 'unknown', env, jsc }, settings);
    },
  },
};

module.exports = { SIDES };
