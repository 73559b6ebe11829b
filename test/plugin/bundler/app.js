const fs = require('node:fs');
const path = require('node:path');
const HtmlWebpackPlugin = require('html-webpack-plugin');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { merge } = require('webpack-merge');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { createProject } = require('../../support/project');

/** Text that compresses about as badly as code, and is the same on every run. */
function noise(seed, length) {
  let state = seed;
  const letter = () => 'abcdefghij'[(state = (state * 48271) % 2147483647) % 10];
  return Array.from({ length }, letter).join('');
}

/** A lazy page of the app, which shows `text`. */
const pageSource = (text, seed) => `
  globalThis.padding = '${noise(seed, 4000)}';
  export default '${text}';`;

const SOURCES = {
  'package.json': '{}',
  'src/index.js': `
    const pages = {
      home: () => import(/* webpackChunkName: "home" */ './home.js'),
      post: () => import(/* webpackChunkName: "post" */ './post.js'),
    };
    globalThis.show = (name) => pages[name]().then((page) => (document.body.textContent = page.default));
    show(location.pathname.includes('blog') ? 'post' : 'home');`,
  'src/home.js': pageSource('home', 1),
  'src/post.js': pageSource('post', 2),
};

const ROUTES = { '/': './src/home.js', '/blog/:slug': './src/post.js' };

const createApp = (files) => createProject({ ...SOURCES, ...files });

/** The files are left as webpack made them, so that these tests depend on no other stage. */
function appConfig(options = {}, { pages = [{}], ...config } = {}) {
  const base = {
    optimization: { minimize: false, runtimeChunk: 'single' },
    module: {
      rules: [
        { test: /\.css$/, use: [MiniCssExtractPlugin.loader, 'css-loader'] },
        { test: /\.(woff2|png)$/, type: 'asset/resource' },
      ],
    },
    plugins: [
      ...pages.map((page) => new HtmlWebpackPlugin(page)),
      new MiniCssExtractPlugin({ filename: '[name].[contenthash:8].css' }),
      new H2SplitPlugin({ routes: ROUTES, split: false, transpile: false, ...options }),
    ],
  };
  return merge(base, config);
}

/** A plugin that adds files to the build. */
const emitting = (files) => (compiler) =>
  compiler.hooks.thisCompilation.tap('test', (compilation) =>
    compilation.hooks.additionalAssets.tap('test', () => {
      for (const [name, content] of Object.entries(files)) {
        compilation.emitAsset(name, new compiler.webpack.sources.RawSource(content));
      }
    }),
  );

const stem = (name) => name.replace(/\.[\da-f]{8}\b/, '');
const fileOf = (manifest, wanted) =>
  Object.keys(manifest.assets).find((name) => stem(name) === wanted && !manifest.assets[name].age);
const assetOf = (manifest, wanted) => manifest.assets[fileOf(manifest, wanted)];

/** Every file under `dir`, with its bytes. */
function snapshot(dir) {
  const names = fs.readdirSync(dir, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(path.join(dir, name)).isFile());
  return Object.fromEntries(files.map((n) => [n, fs.readFileSync(path.join(dir, n), 'latin1')]));
}

function logOf({ stats }) {
  return (stats.compilation.logging.get('H2SplitPlugin') ?? [])
    .filter(({ type }) => type === 'info' || type === 'warn')
    .map(({ args }) => args.join(' '))
    .join('\n');
}

module.exports = {
  ROUTES,
  appConfig,
  assetOf,
  createApp,
  emitting,
  fileOf,
  logOf,
  noise,
  pageSource,
  snapshot,
  stem,
};
