const fs = require('node:fs');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const { build, tryBuild } = require('../../../support/build');
const { createProject } = require('../../../support/project');
const { ROUTES, appConfig, createApp, emitting, stem } = require('../app');

const ENTRIES = {
  'src/a.js': 'console.log("a")',
  'src/b.js': 'console.log("b")',
  'src/shared.js': 'console.log("shared")',
};
const TWO = { a: './src/a.js', b: './src/b.js' };

const line = ({ document = '-', assets }) => `${document}: ${assets.map(stem).join(' ')}`.trim();
const table = (routes = []) => Object.fromEntries(routes.map((route) => [route.path, line(route)]));

async function siteOf(options, config, files) {
  const app = createApp({ ...ENTRIES, ...files });
  const { manifest } = await build(app, appConfig({ routes: {}, ...options }, config));
  const { routes, hashRoutes, fallback } = manifest;
  return {
    ...table(routes),
    ...table(hashRoutes?.map((r) => ({ ...r, path: `#${r.path}` }))),
    ...(fallback && { fallback: line(fallback) }),
  };
}

test('a route loads its page’s files, then its own, and only the first need tags', async () => {
  const app = createApp({
    'src/post.js': 'import "./post.css"; export default "post";',
    'src/post.css': 'p { color: red }',
  });
  const { routes, fallback } = (await build(app, appConfig())).manifest;
  expect(routes.map(({ path }) => path)).toEqual(['/', '/blog/:slug']);
  expect(routes[1].document).toBe('index.html');
  expect(routes[1].initial.map(stem)).toEqual(['runtime.js', 'main.js']);
  expect(routes[1].assets.slice(0, 2)).toEqual(routes[1].initial);
  expect(routes[1].assets.slice(2).map(stem).sort()).toEqual(['post.css', 'post.js']);
  expect(line(fallback)).toBe('index.html: runtime.js main.js');
});

test('each page of a multi-page site is a route, and there is no fallback', async () => {
  const pages = [
    { chunks: ['a'] },
    { chunks: ['b'], filename: 'about.html' },
    { chunks: ['a', 'b'], filename: 'docs/index.html' },
  ];
  expect(await siteOf({}, { entry: TWO, pages })).toEqual({
    '/': 'index.html: runtime.js a.js',
    '/about': 'about.html: runtime.js b.js',
    '/about.html': 'about.html: runtime.js b.js',
    '/docs': 'docs/index.html: runtime.js a.js b.js',
  });
});

test('a route gets the closest page that holds its entry, and all that the page loads', async () => {
  const pages = [{ chunks: ['a'] }, { chunks: ['a', 'b'], filename: 'docs/index.html' }];
  const routes = { '/docs/:topic': 'a', '/documents': 'a', '/b': 'b' };
  expect(await siteOf({ routes }, { entry: TWO, pages })).toMatchObject({
    '/docs/:topic': 'docs/index.html: runtime.js a.js b.js',
    '/documents': 'index.html: runtime.js a.js',
    '/b': 'docs/index.html: runtime.js a.js b.js',
  });
});

test('a static page keeps its path beside a catch-all, and does not cost the fallback', async () => {
  const plugins = [emitting({ '404.html': '<h1>Gone</h1>' })];
  expect(await siteOf({ routes: { '/*': 'a' } }, { entry: { a: TWO.a }, plugins })).toEqual({
    '/*': 'index.html: runtime.js a.js',
    '/404': '404.html:',
    '/404.html': '404.html:',
    fallback: 'index.html: runtime.js a.js',
  });
});

test.each([
  [{ a: TWO.a }, { '/': '-: runtime.js a.js' }],
  [
    { main: TWO.a, b: TWO.b },
    { '/': '-: runtime.js main.js', '/b': '-: runtime.js b.js' },
  ],
  [
    { ':x': TWO.a, 'y/z': TWO.b },
    { '/%3Ax': '-: runtime.js :x.js', '/y/z': '-: runtime.js y/z.js' },
  ],
  [
    { shared: './src/shared.js', a: { import: TWO.a, dependOn: 'shared' } },
    { '/': '-: runtime.js shared.js a.js' },
  ],
])('entries with no page are described: %j', async (entry, expected) => {
  expect(await siteOf({}, { entry, pages: [] })).toEqual(expected);
});

test('hash routes are listed apart, and their page is still a route', async () => {
  const site = await siteOf({ routes: { '#/post': './src/post.js' }, preloadInPage: false });
  expect(site['/']).toBe('index.html: runtime.js main.js');
  expect(site['#/post']).toBe('index.html: runtime.js main.js post.js');
  expect(site['/post']).toBeUndefined();
});

test('pages live under the public path when all routes do', async () => {
  const config = { entry: { a: TWO.a }, output: { publicPath: '/app/' } };
  const pathsWith = async (routes) => Object.keys(await siteOf({ routes }, config));
  expect(await pathsWith({ '/app/x': 'a' })).toEqual(['/app', '/app/x', 'fallback']);
  expect(await pathsWith({ '/x': 'a' })).toEqual(['/', '/x', 'fallback']);
  expect(await pathsWith({})).toEqual(['/', '/app', 'fallback']);
});

test('only tags that make a current browser fetch a file count', async () => {
  const templateContent = `
    <!-- <script src="commented.js"></script> -->
    <template><script src="template.js"></script></template>
    <noscript><link rel="stylesheet" href="noscript.css"></noscript>
    <script nomodule src="old.js"></script>
    <script type="text/plain" src="text.js"></script>
    <script src="https://other.test/used.js"></script>
    <link rel="prefetch" href="later.js">
    <link rel="preload" as="font" href="/a%20font.woff2" crossorigin>
    <LINK REL="StyleSheet" HREF='./used.css'>`;
  const names = 'commented.js template.js noscript.css old.js text.js used.js later.js used.css';
  const files = Object.fromEntries([...names.split(' '), 'a font.woff2'].map((n) => [n, '0']));
  const config = { entry: { a: TWO.a }, pages: [{ templateContent }], plugins: [emitting(files)] };
  const [route] = (await build(createApp(ENTRIES), appConfig({ routes: {} }, config))).manifest
    .routes;
  expect(route.initial.map(stem).sort()).toEqual(['a.js', 'runtime.js', 'used.css']);
  expect(route.assets.slice(3)).toEqual(['a font.woff2']);
});

test('a preloaded font comes last, and is fetched with CORS', async () => {
  const app = createApp({
    'src/home.js': 'import "./home.css"; export default "home";',
    'src/home.css': '@font-face { font-family: a; src: url(./a.woff2?v=1) }',
    'src/a.woff2': 'font',
  });
  const routes = { '/': { load: ROUTES['/'], preload: ['./src/a.woff2'] } };
  const { manifest } = await build(app, appConfig({ routes }));
  const font = manifest.routes[0].assets.at(-1);
  expect(manifest.assets[font]).toMatchObject({
    url: `/${font}?v=1`,
    as: 'font',
    crossorigin: 'anonymous',
    immutable: true,
  });
});

describe('webpack’s own HTML', () => {
  test('output.html makes the only page the home, even with a hash in its name', async () => {
    const output = { html: true, filename: '[name].[contenthash:8].js' };
    const { manifest } = await build(createApp(), appConfig({}, { pages: [], output }));
    const route = manifest.routes.find(({ path }) => path === '/blog/:slug');
    expect(stem(route.document)).toBe('main.html');
    expect(route.assets.map(stem)).toEqual(['runtime.js', 'main.js', 'post.js']);
    expect(manifest.fallback.document).toBe(route.document);
    expect(manifest.assets[route.document].immutable).toBeUndefined();
  });

  test('an HTML entry is a page', async () => {
    const files = { 'src/page.html': '<script src="./index.js"></script>' };
    const config = { entry: { index: './src/page.html' }, pages: [] };
    const site = await siteOf({ routes: ROUTES }, config, files);
    expect(Object.keys(site)).toEqual(['/', '/blog/:slug', '/page', '/page.html', 'fallback']);
    expect(site['/blog/:slug']).toMatch(/^page\.html: runtime\.js \S+\.js post\.js$/);
  });
});

describe('relative URLs in a page', () => {
  const sourcesOf = ({ read }, page = 'index.html') =>
    [...read(page).matchAll(/src="(.*?)"/g)].map(([, url]) => stem(url));

  test('start from the root when the page is shown at other paths', async () => {
    const templateContent = `<img alt=" src=a.png" src=a.png srcset='a.png 1x, b.png?v 2x'><a href="a.png">é</a><img src="no.png">`;
    const plugins = [emitting({ 'a.png': 'a', 'b.png': 'b' })];
    const pages = [{ templateContent, minify: false }];
    const result = await build(createApp(), appConfig({}, { pages, plugins }));
    expect(sourcesOf(result)).toEqual(['/runtime.js', '/main.js', 'no.png']);
    expect(result.read('index.html')).toContain(
      `<img alt=" src=a.png" src=/a.png srcset='/a.png 1x, /b.png?v 2x'><a href="a.png">é</a>`,
    );
  });

  test('stay in a nested page, which may be in a subfolder of its host', async () => {
    const pages = [{}, { filename: 'about/index.html' }];
    const result = await build(createApp(), appConfig({ routes: {} }, { pages }));
    expect(sourcesOf(result, 'about/index.html')).toEqual(['../runtime.js', '../main.js']);
  });

  test('stay in an app whose router has a base', async () => {
    const app = createProject({
      'src/index.js': `import { createRouter, createWebHistory } from 'vue-router';
        createRouter({ history: createWebHistory('/shop/'), routes: [{ path: '/a/b', component: () => import('./b.js') }] });`,
      'src/b.js': 'export default {};',
    });
    const externals = { 'vue-router': 'VueRouter' };
    const result = await build(app, {
      externals,
      plugins: [new HtmlPlugin(), new H2SplitPlugin()],
    });
    expect(result.manifest.routes.map(({ path }) => path)).toContain('/shop/a/b');
    expect(sourcesOf(result)).toEqual(['main.js']);
  });

  test.each([
    ['latin1', ''],
    ['utf16le', '\uFEFF'],
  ])('are found in a page saved as %s', async (encoding, mark) => {
    const html = (url) => `${mark}<title>Café</title><script src="${url}"></script>`;
    const plugins = [emitting({ 'index.html': Buffer.from(html('main.js'), encoding) })];
    const config = { pages: [], plugins, output: { filename: '[name].js' } };
    const { dist, manifest } = await build(createApp(), appConfig({}, config));
    expect(manifest.routes[1].document).toBe('index.html');
    expect(fs.readFileSync(`${dist}/index.html`, encoding)).toBe(html('/main.js'));
  });

  test.each([
    ['a base tag', ROUTES, { pages: [{ base: '/' }] }],
    ['a hash router', { '#/post': './src/post.js' }, {}],
    ['no routes', {}, {}],
    ['the index of several pages', {}, { pages: [{}, { filename: 'about.html' }] }],
    ['an explicit auto', { '/post': './src/post.js' }, { output: { publicPath: 'auto' } }],
  ])('stay with %s', async (_, routes, config) => {
    const result = await build(createApp(), appConfig({ routes, preloadInPage: false }, config));
    expect(sourcesOf(result)).toEqual(['runtime.js', 'main.js']);
  });

  test.each(['auto', '', './', 'static/'])(
    'get a warning with the public path %j',
    async (publicPath) => {
      const { warnings } = await tryBuild(createApp(), appConfig({}, { output: { publicPath } }));
      expect(warnings).toEqual([
        expect.stringMatching(/"\/blog\/:slug" shows index\.html.*Set output\.publicPath to '\/'/s),
      ]);
    },
  );
});
