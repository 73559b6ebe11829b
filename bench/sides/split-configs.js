const { createHash } = require('node:crypto');

const FRAMEWORK = /[\\/]node_modules[\\/](react|react-dom|scheduler|vue|@vue)[\\/]/;

function packageOf(module) {
  const names = module.nameForCondition()?.match(/(?<=node_modules[\\/])(@[^\\/]+[\\/])?[^\\/]+/g);
  return names?.at(-1).replace(/\W+/g, '-');
}

const isScript = (module) => module.type.startsWith('javascript');

/** The usual ways to split a webpack build, as values of `optimization`. */
const SPLIT_CONFIGS = {
  default: {},

  all: { runtimeChunk: 'single', splitChunks: { chunks: 'all' } },

  // Next.js's "granular chunks": the framework, each module over 160 KB, then webpack's rules.
  next: {
    runtimeChunk: 'single',
    splitChunks: {
      chunks: 'all',
      maxInitialRequests: 25,
      minSize: 20_000,
      cacheGroups: {
        framework: { name: 'framework', test: FRAMEWORK, priority: 40, enforce: true },
        lib: {
          test: (module) => isScript(module) && module.size() > 160_000 && !!packageOf(module),
          name: (module) => shortHash(module.nameForCondition().split('node_modules').at(-1)),
          priority: 30,
          minChunks: 1,
          reuseExistingChunk: true,
        },
      },
    },
  },

  package: {
    runtimeChunk: 'single',
    splitChunks: {
      chunks: 'all',
      maxInitialRequests: Infinity,
      maxAsyncRequests: Infinity,
      minSize: 0,
      cacheGroups: {
        vendor: { test: /[\\/]node_modules[\\/]/, name: (module) => `npm.${packageOf(module)}` },
      },
    },
  },
};

function shortHash(text) {
  return createHash('sha1').update(text).digest('hex').slice(0, 8);
}

module.exports = { SPLIT_CONFIGS };
