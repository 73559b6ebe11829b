const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { withRspack, withVite, withWebpack } = require('./bundlers');
const { SPLIT_CONFIGS } = require('./split-configs');

const webpackPeer = (label, optimization) => ({
  label,
  isWebpackPeer: true,
  build: (app, outputPath) => withWebpack(app, outputPath, { optimization }),
});

/** The ways to build a copy of an app. None transpiles or precompresses. */
const SIDES = {
  ours: {
    label: 'H2SplitPlugin',
    build(app, outputPath, options) {
      const routes = app.routesOption;
      const plugin = new H2SplitPlugin({ routes, transpile: false, compress: false, ...options });
      return withWebpack(app, outputPath, { plugins: [plugin] });
    },
  },
  default: webpackPeer('webpack default', SPLIT_CONFIGS.default),
  all: webpackPeer("`chunks: 'all'`, one runtime", SPLIT_CONFIGS.all),
  next: webpackPeer('Next.js-style', SPLIT_CONFIGS.next),
  package: webpackPeer('One chunk per package', SPLIT_CONFIGS.package),
  rspack: {
    label: "Rspack, `chunks: 'all'`",
    build: (app, outputPath) => withRspack(app, outputPath, { optimization: SPLIT_CONFIGS.all }),
  },
  vite: {
    label: 'Vite',
    build: (app, outputPath) => withVite(app, outputPath, { target: 'esnext' }),
  },
};

module.exports = { SIDES };
