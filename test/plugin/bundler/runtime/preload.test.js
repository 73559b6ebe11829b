const path = require('node:path');
const HtmlWebpackPlugin = require('html-webpack-plugin');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { SubresourceIntegrityPlugin } = require('webpack-subresource-integrity');
const { H2SplitPlugin } = require('../../../../lib/plugin');
const { launchChromium } = require('../../../support/browser');
const { build } = require('../../../support/build');
const { createProject, ROOT, writeFiles } = require('../../../support/project');
const { slowLink } = require('../../../support/slow-link');
const { serveStatic } = require('../../../support/static-server');

const page = (name) => `import { h } from 'vue'; import { RouterView } from 'vue-router';
  import './${name}.css';
  export default { render: () => h('div', { id: '${name}' }, ['${name}', h(RouterView)]) };`;
const main = (history, more = '') => `
  import { createApp, h } from 'vue'; import { createRouter, ${history}, RouterView } from 'vue-router';
  ${more}
  window.mainHasRun = true;
  window.router = createRouter({ history: ${history}(), routes: [
    { path: '/', component: () => import('./home.js') },
    { path: '/admin/login', component: { render: () => h('p', { id: 'login' }, 'login') } },
    { path: '/admin', component: () => import('./layout.js'), children: [
      { path: 'café/:id?', alias: ':rest(.*)', component: () => import('./user.js') }] }] });
  createApp({ render: () => h(RouterView) }).use(router).mount(document.body.appendChild(document.createElement('div')));`;
const FILES = {
  'package.json': '{}',
  'logo.png': 'not much of a picture',
  ...Object.fromEntries(
    ['home', 'layout', 'user'].flatMap((name) => [
      [`${name}.js`, page(name)],
      [`${name}.css`, `body { --${name}: 1 }`],
    ]),
  ),
  'user.css': '#user { background: url(./logo.png) } body { --user: 1 }',
};
const PRELOAD_ROUTE = `import { preloadRoute } from 'h2-split-webpack-plugin/browser'; window.preloadRoute = preloadRoute;`;
const STRICT = { 'content-security-policy': "default-src 'self'", 'cache-control': 'no-store' };

let browser;
const open = [];
beforeAll(async () => (browser = await launchChromium()));
afterEach(() => Promise.all(open.splice(0).map((it) => it.close())));
afterAll(() => browser.close());

function buildApp(source, options, { plugins = [], html, ...config } = {}, dir) {
  return build(dir ?? createProject({ ...FILES, 'index.js': source }), {
    entry: './index.js',
    module: {
      rules: [
        {
          test: /\.css$/,
          use: [MiniCssExtractPlugin.loader, 'css-loader'],
          type: 'javascript/auto',
        },
      ],
    },
    resolve: { alias: { 'h2-split-webpack-plugin/browser': path.join(ROOT, 'lib/browser') } },
    optimization: { minimize: false },
    plugins: [
      new HtmlWebpackPlugin(html),
      new MiniCssExtractPlugin({ filename: '[name].[contenthash:8].css' }),
      new H2SplitPlugin({ transpile: false, compress: false, ...options }),
      ...plugins,
    ],
    ...config,
  });
}

/** Opens `url` while the server holds back the app's own code, until `release` is called. */
async function visit({ dist }, url, { headers = STRICT, slow = false } = {}) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const beforeAnswer = (file) => (file.startsWith('/app.') ? released : undefined);
  const server = await serveStatic(dist, { headers, beforeAnswer });
  const link = slow && (await slowLink(new URL(server.origin).port, { roundTripMs: 100 }));
  const tab = await browser.newPage();
  open.push(server, tab, ...(link ? [link] : []));
  await tab.goto((link ? `http://127.0.0.1:${link.port}` : server.origin) + url, {
    waitUntil: 'commit',
  });

  const requested = async (files) => {
    while (!files.every((file) => server.requests.includes(`/${file}`))) {
      if (tab.isClosed()) throw new Error(`Only these were requested: ${server.requests}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  };
  const fetched = () =>
    server.requests
      .filter((it) => path.extname(it))
      .map((it) => it.slice(1))
      .sort();
  return { tab, release, requested, fetched };
}

const assetsOf = (routes, routePath) =>
  routes.find((it) => it.path === routePath).assets.toSorted();
const USER = '/admin/café/:id?';
const preloadsLogo = { routes: { '/admin': { preload: ['./logo.png'] } } };

test.each([
  ['classic scripts at 100 ms', {}, { slow: true }],
  [
    'ES modules',
    {
      experiments: { outputModule: true },
      output: { module: true },
      html: { scriptLoading: 'module' },
      optimization: { minimize: false, runtimeChunk: 'single' },
    },
  ],
  [
    'Subresource Integrity',
    { output: { crossOriginLoading: 'anonymous' }, plugins: [new SubresourceIntegrityPlugin()] },
  ],
])(
  'a nested hash route has all its files requested before the main script runs, each once: %s',
  async (_, config, link = {}) => {
    const result = await buildApp(main('createWebHashHistory'), preloadsLogo, config);
    const files = assetsOf(result.manifest.hashRoutes, USER);
    const { tab, release, requested, fetched } = await visit(
      result,
      '/#/Admin/caf%C3%A9/7/?tab=1',
      link,
    );

    await requested(files);
    expect(await tab.evaluate('window.mainHasRun')).toBeUndefined();
    release();
    await tab.waitForSelector('#layout #user');
    expect(fetched()).toEqual(files);
  },
);

test('a link of a hash router is prefetched on intent', async () => {
  const result = await buildApp(main('createWebHashHistory'));
  const { tab, release, requested, fetched } = await visit(result, '/');
  release();
  await tab.waitForSelector('#home');
  await tab.evaluate(
    `document.body.insertAdjacentHTML('afterbegin', '<a href="#/admin/x?a=1">x</a>')`,
  );
  await tab.hover('a');
  await requested(assetsOf(result.manifest.hashRoutes, '/admin/*'));
  await tab.click('a');
  await tab.waitForSelector('#user');
  expect(fetched()).toEqual([...new Set(fetched())]);
});

test('a nonce is all that the preloads need', async () => {
  const result = await buildApp(main('createWebHashHistory', `__webpack_nonce__ = 'abc';`));
  writeFiles(result.dist, {
    'index.html': result.read('index.html').replaceAll('<script', '<script nonce="abc"'),
  });
  const files = assetsOf(result.manifest.hashRoutes, '/');
  const headers = { ...STRICT, 'content-security-policy': "default-src 'nonce-abc'" };
  const { tab, release, requested, fetched } = await visit(result, '/', { headers });

  await requested(files);
  release();
  await tab.waitForSelector('#home');
  expect(fetched()).toEqual(files);
});

describe('with paths that the server sees', () => {
  let result;
  beforeAll(async () => {
    result = await buildApp(main('createWebHistory', PRELOAD_ROUTE), {
      routes: { '/admin/*': { isolate: true }, '/admin/login': { isolate: false } },
    });
  });

  test('the page requests the files early', async () => {
    const { requested, tab } = await visit(result, '/admin/anything/else');
    await requested(assetsOf(result.manifest.routes, '/admin/*'));
    expect(await tab.evaluate('window.mainHasRun')).toBeUndefined();
  });

  test('a public route among isolated ones loads none of their code', async () => {
    const { tab, release, fetched } = await visit(result, '/admin/login');
    release();
    await tab.waitForSelector('#login');
    expect(fetched()).toEqual(assetsOf(result.manifest.routes, '/admin/login'));
  });

  test('preloadRoute fetches a route once, and applies nothing until it shows', async () => {
    const { tab, release, requested, fetched } = await visit(result, '/admin/login');
    release();
    await tab.waitForSelector('#login');
    await tab.evaluate(`router.push('/')`);
    await tab.evaluate(`['/', 'https://example.com/admin', '/nowhere'].forEach(preloadRoute)`);
    expect(await tab.locator('link[rel=preload]').count()).toBe(0);

    const files = assetsOf(result.manifest.routes, '/admin/*');
    await tab.evaluate(`preloadRoute('/admin/x'); preloadRoute(new URL('/admin/y', location))`);
    await requested(files);
    const userStyle = `getComputedStyle(document.body).getPropertyValue('--user')`;
    expect(await tab.evaluate(userStyle)).toBe('');

    await tab.evaluate(`router.push('/admin/x')`);
    expect(await tab.evaluate(userStyle)).toBe('1');
    const all = new Set([...files, ...assetsOf(result.manifest.routes, '/')]);
    expect(fetched().filter((file) => !file.endsWith('.png'))).toEqual([...all].sort());
  });
});

test('a page that shares the runtime, but not the router, preloads nothing', async () => {
  const dir = createProject({
    ...FILES,
    'index.js': main('createWebHashHistory'),
    'other.js': `document.title = 'other'`,
  });
  const config = {
    entry: { main: './index.js', 'not-main': './other.js' },
    html: { chunks: ['main'] },
    plugins: [new HtmlWebpackPlugin({ filename: 'other.html', chunks: ['not-main'] })],
  };
  const result = await buildApp('', {}, config, dir);

  const other = await visit(result, '/other.html');
  await other.tab.waitForLoadState();
  expect(await other.tab.title()).toBe('other');
  expect(await other.tab.locator('link[rel=preload]').count()).toBe(0);
  await (await visit(result, '/')).requested(assetsOf(result.manifest.hashRoutes, '/'));
});

describe('the runtime', () => {
  const quick = { externals: { vue: 'Vue', 'vue-router': 'VueRouter' } };
  const runtimeOf = ({ manifest }) =>
    Object.keys(manifest.assets).find((it) => it.startsWith('main.'));

  test.each([
    ['an app with no lazy route', `import('./home.js');`, {}],
    ['preloadInPage: false', main('createWebHashHistory'), { preloadInPage: false }],
    [
      'a public path that the entry sets',
      main('createWebHashHistory', `__webpack_public_path__ = window.cdn;`),
      {},
    ],
  ])('holds no preloader for %s', async (_, source, options) => {
    const result = await buildApp(source, { ...options, prefetch: false }, quick);
    expect(result.read(runtimeOf(result))).not.toContain('route preloading');
  });

  test('gets a new name when a path changes', async () => {
    const source = main('createWebHashHistory');
    const config = { ...quick, optimization: { minimize: false, realContentHash: false } };
    const before = await buildApp(source, {}, config);
    const after = await buildApp(source.replace('café', 'bar'), {}, config);
    expect(before.read(runtimeOf(before))).toContain('route preloading');
    expect(runtimeOf(after)).not.toBe(runtimeOf(before));
  });

  test('names a preloaded file of the CSS when built from the cache', async () => {
    const dir = createProject({ ...FILES, 'index.js': main('createWebHashHistory') });
    const cache = { type: 'filesystem', cacheDirectory: path.join(dir, '.cache') };
    for (const round of ['cold', 'cached']) {
      const result = await buildApp(
        '',
        preloadsLogo,
        { ...quick, cache, snapshot: { module: { hash: true } } },
        dir,
      );
      const logo = assetsOf(result.manifest.hashRoutes, USER).find((it) => it.endsWith('.png'));
      expect([round, result.read(runtimeOf(result))]).toEqual([
        round,
        expect.stringContaining(logo),
      ]);
    }
  });
});

test('preloadRoute does nothing outside a bundle', () => {
  expect(require('../../../../lib/browser').preloadRoute('/')).toBeUndefined();
});
