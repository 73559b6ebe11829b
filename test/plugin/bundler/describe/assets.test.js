const { createHash } = require('node:crypto');
const webpack = require('webpack');
const { SubresourceIntegrityPlugin } = require('webpack-subresource-integrity');
const { launchChromium } = require('../../../support/browser');
const { build } = require('../../../support/build');
const { serveStatic } = require('../../../support/static-server');
const { appConfig, assetOf, createApp, emitting, fileOf, snapshot, stem } = require('../app');

const buildApp = (config, options) =>
  build(createApp(), appConfig({ routes: { '/': './src/home.js' }, ...options }, config));

test('the same input gives the same bytes in another folder, with no path in them', async () => {
  const [a, b] = [await buildApp({}, { report: true }), await buildApp({}, { report: true })];
  expect(snapshot(a.dist)).toEqual(snapshot(b.dist));
  expect(JSON.stringify(snapshot(a.dist))).not.toContain('project-');
});

test('every file is listed with its size, and a hashed one with its digest', async () => {
  const { manifest, dist } = await buildApp({ devtool: 'source-map' }, { compress: false });
  const files = snapshot(dist);
  delete files['push-manifest.json'];
  expect(Object.keys(manifest.assets)).toEqual(Object.keys(files));
  for (const [name, { size }] of Object.entries(manifest.assets)) {
    expect(size).toBe(files[name].length);
  }
  const name = fileOf(manifest, 'home.js');
  expect(manifest.assets[name]).toMatchObject({
    immutable: true,
    successors: 'home.*.js',
    sha256: createHash('sha256').update(files[name], 'latin1').digest('base64'),
  });
  expect(manifest.routes[0].assets.map(stem)).toEqual(['runtime.js', 'main.js', 'home.js']);
});

test('a hash in the query is part of the URL, and makes nothing immutable', async () => {
  const { manifest } = await buildApp({ output: { filename: 'js/[name].js?v=[contenthash:8]' } });
  expect(manifest.routes[0].assets).toEqual(['js/runtime.js', 'js/main.js', 'js/home.js']);
  for (const name of manifest.routes[0].assets) {
    expect(manifest.assets[name].url).toMatch(new RegExp(`^/${name}\\?v=\\w{8}$`));
    expect(manifest.assets[name].immutable).toBeUndefined();
  }
});

test('a name that is only a hash has no successors', async () => {
  const { manifest } = await buildApp({ output: { filename: '[contenthash].js' } });
  const scripts = Object.values(manifest.assets).filter(({ as }) => as === 'script');
  expect(scripts.map(({ immutable, successors }) => [immutable, successors])).toEqual(
    Array(4).fill([true, undefined]),
  );
});

test('odd names are percent-encoded, and files outside the folder are left out', async () => {
  const plugins = [emitting({ 'ä 100%.png': '1', '../outside.txt': '2' })];
  const { manifest } = await buildApp({ plugins, output: { allowOutside: true } });
  expect(manifest.assets['ä 100%.png']).toMatchObject({ url: '/%C3%A4%20100%25.png', as: 'image' });
  expect(Object.keys(manifest.assets).join()).not.toContain('outside');
});

test.each([
  [undefined, 'auto', '/'],
  ['./', 'auto', '/'],
  ['/', '/', '/'],
  ['static/', '/static/', '/static/'],
  ['/my app/', '/my%20app/', '/my%20app/'],
  ['//cdn.test/a/', '//cdn.test/a/', '//cdn.test/a/'],
  ['https://cdn.test/', 'https://cdn.test/', 'https://cdn.test/'],
  [() => '/made/', '/made/', '/made/'],
])('the public path %p', async (publicPath, expected, prefix) => {
  const { manifest } = await buildApp({ output: { publicPath } });
  expect(manifest.publicPath).toBe(expected);
  const { assets } = manifest.routes[0];
  expect(assets).toHaveLength(3);
  expect(assets.map((name) => manifest.assets[name].url)).toEqual(assets.map((n) => prefix + n));
});

test('a public path with the build’s hash', async () => {
  const { manifest, stats } = await buildApp({ output: { publicPath: '/[fullhash]/' } });
  expect(manifest.publicPath).toBe(`/${stats.hash}/`);
  expect(manifest.routes[0].initial).toHaveLength(2);
});

test('with auto, lazy files follow the HTML plugin’s own public path', async () => {
  const { manifest } = await buildApp({ pages: [{ publicPath: 'https://cdn.test/x/' }] });
  expect(assetOf(manifest, 'home.js').url).toMatch(/^https:\/\/cdn\.test\/x\/home\./);
});

test('hot updates reach neither a route nor the assets', async () => {
  const hotUpdate = (compiler) =>
    compiler.hooks.thisCompilation.tap('test', (compilation) =>
      compilation.hooks.additionalAssets.tap('test', () => {
        const info = { hotModuleReplacement: true };
        compilation.emitAsset('main.hot-update.js', new webpack.sources.RawSource(''), info);
        compilation.namedChunks.get('main').files.add('main.hot-update.js');
      }),
    );
  const { manifest } = await buildApp({ mode: 'development', pages: [], plugins: [hotUpdate] });
  expect(manifest.routes[0].assets).toContain('main.js');
  expect(JSON.stringify(manifest)).not.toContain('hot-update');
});

describe('each file is described as Chromium requests it', () => {
  let browser;
  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser.close());

  function recordTags() {
    window.tags = {};
    new MutationObserver((records) => {
      for (const tag of records.flatMap((record) => [...record.addedNodes])) {
        if (!(tag.src || tag.rel === 'stylesheet')) continue;
        window.tags[tag.src || tag.href] = {
          module: tag.type === 'module' || undefined,
          crossorigin: tag.crossOrigin ?? undefined,
          integrity: tag.integrity || undefined,
        };
      }
    }).observe(document, { childList: true, subtree: true });
  }

  const sri = () => [new SubresourceIntegrityPlugin()];
  test.each([
    ['by default', () => ({})],
    ['with a query from the HTML plugin', () => ({ pages: [{ hash: true }] })],
    ['with CORS at home', () => ({ output: { crossOriginLoading: 'anonymous' } })],
    ['with credentials', () => ({ output: { crossOriginLoading: 'use-credentials' } })],
    [
      'with CORS on a CDN',
      (cdn) => ({ output: { crossOriginLoading: 'anonymous', publicPath: cdn } }),
    ],
    ['with integrity', () => ({ output: { crossOriginLoading: 'anonymous' }, plugins: sri() })],
    [
      'as modules',
      () => ({
        output: { module: true },
        experiments: { outputModule: true },
        pages: [{ scriptLoading: 'module' }],
      }),
    ],
  ])('%s', async (_, configWith) => {
    const app = createApp({
      'src/home.js': 'import "./home.css"; export default "home";',
      'src/home.css': 'p { color: red }',
    });
    const headers = { 'access-control-allow-origin': '*' };
    const [site, cdn] = [
      await serveStatic(`${app}/dist`),
      await serveStatic(`${app}/dist`, { headers }),
    ];
    const page = await browser.newPage();
    try {
      const { manifest } = await build(app, appConfig({}, configWith(`${cdn.origin}/`)));
      const requested = [];
      page.on('request', (request) => requested.push(request.url()));
      await page.addInitScript(recordTags);
      await page.goto(site.origin);
      await page.getByText('home').waitFor();

      const assets = manifest.routes[0].assets.map((name) => manifest.assets[name]);
      const urlOf = ({ url }) => new URL(url, site.origin).href;
      expect(requested.slice(1).sort()).toEqual(assets.map(urlOf).sort());
      const tags = await page.evaluate(() => window.tags);
      for (const asset of assets) {
        const { module, crossorigin, integrity } = asset;
        // import() has no tag.
        expect({ module, crossorigin, integrity }).toEqual(tags[urlOf(asset)] ?? { module: true });
      }
    } finally {
      await page.close();
      [site, cdn].forEach((server) => server.close());
    }
  });
});
