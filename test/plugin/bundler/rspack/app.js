const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { promisify } = require('node:util');
const { configFor } = require('../../../support/build');
const { createProject } = require('../../../support/project');
const { noise } = require('../app');

const { rspack } = globalThis;

const page = (name) => `import 'charts'; import './${name}.css';
  class Page { #name: string = '${name}'; render() { return <h1 className="${name}">{[this.#name].at(-1)}</h1>; } }
  export const Component = () => new Page().render();`;

const SOURCES = {
  'package.json': '{ "name": "app" }',
  'node_modules/charts/index.js': `self.charts = '${noise(1, 60_000)}';`,
  'src/index.tsx': `import { createRoot } from 'react-dom/client';
    import { createBrowserRouter, RouterProvider } from 'react-router';
    const router = createBrowserRouter([
      { path: '/', lazy: () => import('./home'), HydrateFallback: () => null },
      { path: process.env.BLOG + '/:slug', lazy: () => import('./post'), HydrateFallback: () => null },
    ]);
    createRoot(document.body.appendChild(document.createElement('main'))).render(<RouterProvider router={router} />);`,
  'src/home.tsx': page('home'),
  'src/home.css': '.home { color: rgb(0, 128, 0) }',
  'src/post.tsx': page('post'),
  'src/post.css': '.post { color: rgb(0, 0, 255) }',
};

const createApp = (files) => createProject({ ...SOURCES, ...files });

/** A config of nothing but Rspack's own parts, and the plugin. */
function nativeConfig(context, options, { extract = false, plugins = [], ...config } = {}) {
  const jsc = {
    parser: { syntax: 'typescript', tsx: true },
    transform: { react: { runtime: 'automatic' } },
    target: 'esnext',
  };
  const extraction = { use: [rspack.CssExtractRspackPlugin.loader, 'css-loader'] };
  return configFor(context, {
    entry: './src/index.tsx',
    resolve: { extensions: ['.tsx', '.js'] },
    module: {
      rules: [
        { test: /\.tsx$/, loader: 'builtin:swc-loader', options: { jsc } },
        { test: /\.css$/, ...(extract ? extraction : { type: 'css/auto' }) },
      ],
    },
    plugins: [
      new rspack.HtmlRspackPlugin(),
      new rspack.EnvironmentPlugin({ BLOG: '/blog' }),
      extract && new rspack.CssExtractRspackPlugin({ filename: '[name].[contenthash:8].css' }),
      ...plugins,
      options && new H2SplitPlugin({ compress: false, ...options }),
    ],
    ...config,
  });
}

/** Any error or warning fails the test. */
async function run(config) {
  const compiler = rspack(config);
  const stats = await promisify(compiler.run).call(compiler);
  await promisify(compiler.close).call(compiler);
  expect(problemsOf(stats)).toEqual([]);
  return compiler.outputPath;
}

function problemsOf(stats) {
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  return [...errors, ...warnings].map(({ message }) => message);
}

module.exports = { SOURCES, createApp, nativeConfig, problemsOf, run };
