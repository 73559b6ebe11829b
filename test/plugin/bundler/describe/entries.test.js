const fs = require('node:fs');
const { pushMiddleware } = require('h2-split-webpack-plugin/server');
const { launchChromium } = require('../../../support/browser');
const { build } = require('../../../support/build');
const { h2split } = require('../../../support/cli');
const { NAVIGATION, get, getHttp1, hinted } = require('../../../support/http-client');
const { closeAfterTest, listenHttp1 } = require('../../../support/listen');
const { SERVERS, startServer } = require('../../../support/servers');
const { appConfig, assetOf, createApp, fileOf, noise, stem } = require('../app');

const FILES = {
  'src/about.js': 'addEventListener("message", () => document.body.remove());',
  'src/bare.js': 'import "./site.css";',
  'src/site.css': 'p { color: red }',
  'src/polyfills.js': 'window.global = window;',
  'src/listens.js': 'self.onmessage = ({ data }) => postMessage(data);',
  'src/plain.js': 'console.log("anywhere");',
  'src/starts.js': 'new Worker("/job.js");',
};
const tableOf = ({ routes }) =>
  Object.fromEntries(routes.map(({ path, assets }) => [path, assets.map(stem).join(' ')]));

/** A plugin that adds an entrypoint as Angular does for `scripts`: with no module or entry chunk. */
const globalScripts = ({ hooks, webpack }) =>
  hooks.thisCompilation.tap('test', (compilation) =>
    compilation.hooks.additionalAssets.tap('test', () => {
      const [main] = compilation.entrypoints.values();
      const [chunk, entrypoint] = [new webpack.Chunk('scripts'), new main.constructor('scripts')];
      chunk.files.add('scripts.js');
      entrypoint.pushChunk(chunk);
      compilation.entrypoints.set('scripts', entrypoint);
      compilation.emitAsset('scripts.js', new webpack.sources.RawSource('self.legacy = 1;'));
    }),
  );

describe('entries with no page', () => {
  const routesOf = async (entry, config) => {
    const all = { entry, pages: [], optimization: { runtimeChunk: false }, ...config };
    return tableOf((await build(createApp(FILES), appConfig({ routes: {} }, all))).manifest);
  };

  test.each([
    ['its code', './src/plain.js', './src/listens.js'],
    [
      'its chunk loading',
      './src/plain.js',
      { import: './src/plain.js', chunkLoading: 'import-scripts' },
    ],
    [
      'the call that starts it',
      './src/starts.js',
      { import: './src/plain.js', filename: 'job.js' },
    ],
  ])('a worker is known by %s', async (_, app, job) => {
    expect(await routesOf({ app, job })).toEqual({ '/': 'app.js', '/app': 'app.js' });
  });

  test('pages stay routes, however little code they have', async () => {
    const entry = { main: './src/plain.js', about: './src/about.js', bare: './src/bare.js' };
    const routes = await routesOf(entry, { optimization: { runtimeChunk: 'single' } });
    expect(Object.keys(routes)).toEqual(['/', '/about', '/bare']);
    expect(routes['/']).toBe('runtime.js main.js');
  });

  test('a style sheet of another name is not added to the page', async () => {
    const routes = await routesOf({ main: './src/plain.js', print: './src/site.css' });
    expect(routes['/']).toBe('main.js');
  });
});

describe('an index.html that is written after the build', () => {
  const INITIAL = ['styles.css', 'runtime.js', 'polyfills.js', 'scripts.js', 'main.js'];
  let built, writePage;

  beforeAll(async () => {
    const entry = {
      main: './src/index.js',
      polyfills: './src/polyfills.js',
      styles: './src/site.css',
    };
    const output = { publicPath: '', scriptType: 'module', filename: '[name].[contenthash:8].js' };
    const config = { entry, output, pages: [], plugins: [globalScripts] };
    built = await build(createApp(FILES), appConfig({ preloadInPage: false }, config));
    const [styles, ...scripts] = INITIAL.map((name) => fileOf(built.manifest, name));
    const tag = (src) =>
      `<script src="${src}" ${src === 'scripts.js' ? 'defer' : 'type="module"'}></script>`;
    writePage = () =>
      fs.writeFileSync(
        `${built.dist}/index.html`,
        `<!doctype html><base href="/"><link rel="icon" href="data:,">
        <link rel="stylesheet" href="${styles}"><body>${scripts.map(tag).join('')}`,
      );
  });
  beforeEach(() => writePage());

  test('its other entries are no routes, and the routes list their files', () => {
    expect(Object.keys(tableOf(built.manifest))).toEqual(['/', '/blog/:slug']);
    expect(built.manifest.routes[1].initial.map(stem)).toEqual(expect.arrayContaining(INITIAL));
  });

  test.each(SERVERS)('%s serves it with hints that match its tags', async (kind) => {
    const server = closeAfterTest(await startServer(kind, built.dist));
    const hintsAt = async (url) => hinted((await get(server, url, NAVIGATION)).headers).map(stem);
    const initial = INITIAL.map((name) => `/${name}`);
    expect(await hintsAt('/')).toEqual([...initial, '/home.js']);
    expect(await hintsAt('/blog/a')).toEqual([...initial, '/post.js']);
    expect(await hintsAt('/no/route')).toEqual(initial);

    const browser = closeAfterTest(await launchChromium({ cert: server.cert }));
    const page = await browser.newPage();
    server.clearRequests();
    await page.goto(`${server.origin}/blog/a`);
    await page.waitForFunction(() => document.body.textContent === 'post');
    const { link } = (await get(server, '/blog/a', NAVIGATION)).headers;
    expect(link.match(/rel=modulepreload/g)).toHaveLength(4);
    const hashed = server.requests().filter(({ url }) => stem(url) !== url);
    expect(hashed.map(({ url }) => stem(url)).sort()).toEqual([
      '/main.js',
      '/polyfills.js',
      '/post.js',
      '/runtime.js',
      '/styles.css',
    ]);
  });

  test('a running server finds it', async () => {
    fs.rmSync(`${built.dist}/index.html`);
    const server = closeAfterTest(await startServer('node', built.dist));
    expect((await get(server, '/blog/a', NAVIGATION)).status).toBe(404);
    writePage();
    await server.reload();
    expect((await get(server, '/blog/a', NAVIGATION)).status).toBe(200);
  });

  test('export hints by its tags', async () => {
    const { stdout } = await h2split(['export', built.dist, '--format', 'headers', '--stdout']);
    expect(stdout).toContain(`</${fileOf(built.manifest, 'main.js')}>; rel=modulepreload`);
  });

  test('an app that renders its own pages is not affected by it', async () => {
    const push = pushMiddleware({ manifest: built.dist });
    const app = await listenHttp1((req, res) =>
      push(req, res, () => res.end(push.tags(req).scripts)),
    );
    const { text } = await getHttp1(app, '/blog/a', NAVIGATION);
    expect(text).toContain(`<script defer src="/${fileOf(built.manifest, 'main.js')}">`);
  });
});

test('an index.html that is rewritten after the build is hinted by its new tags', async () => {
  const { dist, read } = await build(createApp(), appConfig());
  fs.writeFileSync(
    `${dist}/index.html`,
    read('index.html').replaceAll('<script ', '<script crossorigin '),
  );
  const server = closeAfterTest(await startServer('node', dist));
  const { link } = (await get(server, '/blog/a', NAVIGATION)).headers;
  expect(link.split(', ').map((hint) => hint.includes('crossorigin'))).toEqual([true, true, false]);
});

describe('an entry’s own public path', () => {
  const source = `
    import './src/index.js';
    fetch(new URL('./src/a.png', import.meta.url));`;
  const configWith = (own, output = { publicPath: '/' }) =>
    appConfig(
      { preloadInPage: false },
      {
        entry: { main: { import: './main.js', ...own } },
        output,
        optimization: { runtimeChunk: false },
      },
    );
  const create = () => createApp({ 'main.js': source, 'src/a.png': noise(1, 100) });

  test.each([
    ['a string', { publicPath: '/mirror/' }, /^\/mirror\//],
    ['a function', { publicPath: ({ hash }) => `/v${hash}/` }, /^\/v[\da-f]+\//],
  ])('as %s gives the URLs that a browser requests', async (_, own, prefix) => {
    const { dist, manifest } = await build(create(), configWith(own));
    const server = closeAfterTest(await startServer('node', dist));
    const page = await closeAfterTest(await launchChromium({ cert: server.cert })).newPage();
    await page.goto(`${server.origin}/blog/a`);
    await page.waitForFunction(() => document.body.textContent === 'post');

    const image = Object.values(manifest.assets).find(({ as }) => as === 'image');
    const urls = [assetOf(manifest, 'main.js').url, assetOf(manifest, 'post.js').url, image.url];
    expect(urls.map((url) => prefix.test(url))).toEqual([false, true, true]);
    const files = server.requests().filter(({ url }) => /\.(js|png)$/.test(url));
    expect(files.map(({ url, status }) => `${status} ${url}`).sort()).toEqual(
      urls.map((url) => `200 ${url}`).sort(),
    );
  });

  test('a baseUri moves what new URL() names, and no chunk', async () => {
    const { manifest } = await build(create(), configWith({ baseUri: 'https://cdn.test/x/' }));
    const [name, image] = Object.entries(manifest.assets).find(([, { as }]) => as === 'image');
    expect(image.url).toBe(`https://cdn.test/${name}`);
    expect(stem(assetOf(manifest, 'post.js').url)).toBe('/post.js');
  });

  test('a file that two entries share is hinted for each by its own URL', async () => {
    const lazy = (path) =>
      `import(/* h2splitRoute: "${path}", webpackChunkName: "post" */ './post.js');`;
    const app = createApp({ 'src/a.js': lazy('/a'), 'src/b.js': lazy('/b') });
    const entry = { a: { import: './src/a.js', publicPath: '/one/' }, b: './src/b.js' };
    const pages = ['a', 'b'].map((name) => ({ chunks: [name], filename: `${name}.html` }));
    const config = {
      entry,
      pages,
      output: { publicPath: '/' },
      optimization: { runtimeChunk: false },
    };
    const { dist } = await build(app, appConfig({ routes: {} }, config));
    const server = closeAfterTest(await startServer('node', dist));
    for (const [path, expected] of [
      ['/a', '/one/post.js'],
      ['/b', '/post.js'],
    ]) {
      const url = hinted((await get(server, path, NAVIGATION)).headers).at(-1);
      expect(stem(url)).toBe(expected);
      expect((await get(server, url)).status).toBe(200);
    }
  });
});
