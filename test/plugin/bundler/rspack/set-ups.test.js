/** @jest-environment <rootDir>/test/rspack/environment.js */
// What only Rspack has. All else is tested on both bundlers: see test/rspack/shared-tests.js.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { loadManifest } = require('h2-split-webpack-plugin/server');
const { launchChromium } = require('../../../support/browser');
const { ENV } = require('../../../support/cli');
const { ROOT, writeFiles } = require('../../../support/project');
const { serveStatic } = require('../../../support/static-server');
const { SOURCES, createApp, nativeConfig, problemsOf, run } = require('./app');

const { rspack, requireOutside } = globalThis;
const PATHS = ['/', '/blog/:slug'];
const isCode = (url) => /\.(js|css)$/.test(url);

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

const colorOf = (page) => page.locator('h1').evaluate((it) => getComputedStyle(it).color);

/** Each route renders from a plain host, with exactly the files that the manifest lists. */
async function expectToRender(dist) {
  const { routes, assets } = loadManifest(dist);
  expect(routes.map((route) => route.path).sort()).toEqual(PATHS);
  const server = await serveStatic(dist);
  try {
    for (const [pattern, url, color] of [
      ['/', '/', 'rgb(0, 128, 0)'],
      ['/blog/:slug', '/blog/first', 'rgb(0, 0, 255)'],
    ]) {
      const page = await browser.newPage();
      server.requests.length = 0;
      await page.goto(server.origin + url);
      expect(await colorOf(page)).toBe(color);
      await page.close();
      const listed = routes.find((it) => it.path === pattern).assets.map((it) => assets[it].url);
      expect([...new Set(server.requests.filter(isCode))].sort()).toEqual(
        listed.filter(isCode).sort(),
      );
    }
  } finally {
    server.close();
  }
}

const scriptsIn = (dist) => fs.readdirSync(dist).filter((name) => name.endsWith('.js'));

test.each([
  ['native CSS', false],
  ['CssExtractRspackPlugin', true],
])('HtmlRspackPlugin, builtin:swc-loader and %s', async (_, extract) => {
  const dist = await run(
    nativeConfig(createApp(), { transpile: { targets: 'chrome 70' } }, { extract }),
  );
  await expectToRender(dist);

  const stems = scriptsIn(dist).map((name) => name.split('.')[0].replace(/^\d+$/, 'page'));
  expect(stems.sort()).toEqual(['app', 'charts', 'main', 'page', 'page', 'polyfills', 'vendor']);
  const code = scriptsIn(dist).map((name) => fs.readFileSync(path.join(dist, name), 'utf8'));
  expect(code.join()).not.toMatch(/this\.#|\?\.\w/);
});

test('watch mode follows a new route, and takes the old files away', async () => {
  const context = createApp();
  const dist = path.join(context, 'dist');
  const config = nativeConfig(context, {}, { output: { path: dist, clean: true } });
  let notify;
  const nextBuild = () => new Promise((resolve) => (notify = resolve));
  const watching = rspack(config).watch({}, (error, stats) => notify(error ?? problemsOf(stats)));
  try {
    expect(await nextBuild()).toEqual([]);
    await expectToRender(dist);

    const route = "{ path: '/new', lazy: () => import('./post') },";
    writeFiles(context, { 'src/index.tsx': SOURCES['src/index.tsx'].replace('([', `([${route}`) });
    // The watcher may first report the files that the test has only just written.
    while (loadManifest(dist).routes.length < 3) expect(await nextBuild()).toEqual([]);
    const { assets } = loadManifest(dist);
    expect(scriptsIn(dist).filter((name) => !assets[name])).toEqual([]);
  } finally {
    await promisify(watching.close).call(watching);
  }
});

test.each([false, true])(
  'the dev server applies a hot update; lazy compilation %s',
  async (lazy) => {
    const accept =
      'import.meta.webpackHot.accept(); (self.runs ||= []).push(new (class { #n = 1; n = this.#n })().n);';
    const context = createApp({
      'src/hot.tsx': accept,
      'src/home.tsx': `import './hot'; ${SOURCES['src/home.tsx']}`,
    });
    const config = nativeConfig(
      context,
      { transpile: { targets: 'chrome 70', exclude: /node_modules/ } },
      {
        mode: 'development',
        stats: 'none',
        lazyCompilation: lazy && { imports: true, entries: false },
      },
    );
    const compiler = rspack(config);
    const problems = [];
    compiler.hooks.done.tap('test', (stats) => problems.push(...problemsOf(stats)));
    const { RspackDevServer } = requireOutside('@rspack/dev-server');
    const middleware = rspack.lazyCompilationMiddleware(compiler);
    const setupMiddlewares = (all) => [middleware, ...all];
    const server = new RspackDevServer(
      { host: '127.0.0.1', port: 0, hot: true, static: false, setupMiddlewares },
      compiler,
    );
    await server.start();
    const page = await browser.newPage();
    try {
      const origin = `http://127.0.0.1:${server.server.address().port}`;
      await page.goto(origin);
      await page.waitForFunction(() => self.runs);
      writeFiles(context, { 'src/hot.tsx': accept.replace('= 1', '= 2') });
      await page.waitForFunction(() => self.runs.length > 1);
      expect(await page.evaluate(() => self.runs)).toEqual([1, 2]);

      const manifest = await (await page.request.get(`${origin}/push-manifest.json`)).json();
      expect(manifest.routes.map((route) => route.path).sort()).toEqual(PATHS);
      expect(Object.keys(manifest.assets).join()).not.toContain('hot-update');
      expect(problems).toEqual([]);
    } finally {
      await page.close();
      await server.stop();
    }
  },
);

const PLUGIN = `new (require(${JSON.stringify(ROOT)}).H2SplitPlugin)({ compress: false })`;
const CONFIGS = {
  rsbuild: `module.exports = {
    source: { entry: { index: './src/index.tsx' }, define: { 'process.env.BLOG': '"/blog"' } },
    tools: {
      swc: { jsc: { transform: { react: { runtime: 'automatic' } } } },
      rspack: { plugins: [${PLUGIN}] },
    },
  };`,
  rspack: `const { rspack } = require('@rspack/core');
    const { scriptRule, scssRule } = require(${JSON.stringify(path.join(ROOT, 'lib/loaders'))});
    module.exports = {
      entry: './src/index.tsx',
      module: { rules: [scriptRule(), { ...scssRule(), test: /\\.css$/ }] },
      performance: false,
      plugins: [
        new rspack.HtmlRspackPlugin(),
        new rspack.CssExtractRspackPlugin(),
        new rspack.DefinePlugin({ 'process.env': { BLOG: '"/blog"' } }),
        ${PLUGIN},
      ],
    };`,
};

test.each(Object.keys(CONFIGS))(
  '"%s build" prints the table once, and the app renders',
  async (tool) => {
    const cwd = createApp({ [`${tool}.config.cjs`]: CONFIGS[tool] });
    const env = { ...ENV, NODE_ENV: 'production' };
    const command = path.join(ROOT, 'node_modules/.bin', tool);
    const { stdout, stderr } = await promisify(execFile)(command, ['build'], { cwd, env });
    expect(stdout + stderr).not.toMatch(/warn/i);
    expect(stdout.match(/^\/blog\/:slug /gm)).toHaveLength(1);
    await expectToRender(path.join(cwd, 'dist'));
  },
);
