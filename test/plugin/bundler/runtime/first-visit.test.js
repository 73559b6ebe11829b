const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { SubresourceIntegrityPlugin } = require('webpack-subresource-integrity');
const { openInFirefox } = require('../../../support/firefox');
const { ROUTES, STRICT, buildReactApp, gate, host, until } = require('./react-app');
const { useTabs } = require('./tabs');

const visit = useTabs();
const ORDER_FILES = ['layout', 'order', 'order.css'];
const WHOLE_START = ['entry 5', 'layout runs', 'order runs', 'ready', 'load'];
// On a busy machine, files that have arrived can take longer to run than the start waits.
const PATIENT = `const wait = setTimeout; self.setTimeout = (step, ms) => wait(step, ms === 300 ? 60000 : ms);`;

let plain;
beforeAll(async () => (plain = await buildReactApp({ transpile: { targets: 'chrome 96' } })));

test.each([
  ['a strict policy', {}, {}],
  [
    'nonces',
    {},
    {
      csp: "default-src 'nonce-abc'; connect-src 'self'; img-src 'self'",
      edit: (html) => html.replaceAll('<script', '<script nonce="abc"'),
    },
  ],
  [
    'integrity and Trusted Types',
    {
      output: { crossOriginLoading: 'anonymous', trustedTypes: true },
      plugins: [new SubresourceIntegrityPlugin()],
    },
    { csp: `${STRICT}; require-trusted-types-for 'script'` },
  ],
  ['module output', { output: { module: true }, html: { scriptLoading: 'module' } }, {}],
  [
    "the config's own vendor group",
    {
      optimization: {
        minimize: false,
        realContentHash: false,
        splitChunks: {
          cacheGroups: { own: { test: /node_modules/, name: 'vendor', chunks: 'initial' } },
        },
      },
    },
    {},
  ],
  ['a runtime chunk', { optimization: { minimize: false, runtimeChunk: 'single' } }, {}],
])(
  'a route is asked for before the entry arrives, and shows with no fallback: %s',
  async (_, config, settings) => {
    const built = Object.keys(config).length > 0 ? await buildReactApp({}, config) : plain;
    const vendor = gate('vendor');
    const { tab, log, requests } = await visit(built, '/orders/7', {
      ...vendor,
      ...settings,
      script: PATIENT,
    });
    await until(() => [...ORDER_FILES, '/api/orders/7'].every((it) => requests.includes(it)));
    expect(await log()).toEqual([]);

    vendor.open();
    await until(async () => (await log()).includes('load'));
    expect(await log()).toEqual(WHOLE_START);
    expect(await tab.evaluate('getComputedStyle(order).color')).toBe('rgb(1, 2, 3)');
    expect(await tab.evaluate(`fetch('/api/orders/7').then((it) => it.json())`)).toBe('answer');
    expect(requests).toEqual([...new Set(requests)]);
    expect(requests).not.toContain('home');
  },
);

test('a minified vendor file asks to be compiled as it arrives, and keeps its map', async () => {
  const config = { devtool: 'source-map', optimization: { minimize: true } };
  const built = await buildReactApp({}, config);
  const vendor = Object.keys(built.manifest.assets).find((it) => /^vendor\.\w+\.js$/.test(it));
  const lines = built.read(vendor).split('\n');
  expect(lines[0]).toBe('//# allFunctionsCalledOnLoad');

  const line = lines.findIndex((it) => it.includes('.createRoot='));
  const place = { line: line + 1, column: lines[line].indexOf('.createRoot=') + 1 };
  const { source } = originalPositionFor(new TraceMap(built.read(`${vendor}.map`)), place);
  expect(source).toContain('react-dom');
  await (await visit(built, '/orders/7')).tab.waitForSelector('#order');
});

test('an app that never calls lazy() keeps React as it is, and does not wait', async () => {
  const index = `import { createRoot } from 'react-dom/client'; log.push(typeof createRoot);
    self.pages = [import('./home.js')];`;
  const routes = { '/': './src/home.js' };
  const built = await buildReactApp({ routes }, { files: { 'src/index.js': index } });
  const { log } = await visit(built, '/', { ...gate('home'), script: PATIENT });
  await until(async () => (await log()).includes('function'));
  const scripts = Object.keys(built.manifest.assets).filter((it) => it.endsWith('.js'));
  expect(scripts.map(built.read).join()).not.toContain('answerAtOnce');
});

test('no script blocks the parser', () => {
  const tags = plain.read('index.html').match(/<script[^>]*>/g);
  expect(tags).toEqual(['main', 'vendor', 'app'].map((it) => expect.stringContaining(`/${it}.`)));
  expect(tags.filter((tag) => !/ defer/.test(tag))).toEqual([]);
});

test('a file that never comes holds back neither the shell nor its events', async () => {
  const { tab, log } = await visit(plain, '/orders/7', gate('order'));
  await tab.waitForSelector('nav');
  await until(async () => (await log()).includes('ready'));
  expect(await log()).toEqual(expect.arrayContaining(['entry 5', 'fallback']));
});

test("the entry does not wait for its route where the page's own script follows it", async () => {
  const edit = (html) => html.replace('</head>', '<script defer src="/api/next.js"></script>');
  const held = gate('home');
  const { log } = await visit(plain, '/', { ...held, edit, script: PATIENT });
  await until(async () => (await log()).includes('ready'));
  expect(await log()).toEqual(['entry 5', 'fallback', 'ready']);
});

test('any other import() stays asynchronous', async () => {
  const { tab } = await visit(plain, '/orders/7');
  await tab.waitForSelector('#order');
  const order = await tab.evaluate(async () => {
    const steps = [];
    const imported = self.importOrder().then(() => steps.push('then'));
    steps.push('after');
    await imported;
    return [...steps, String(Promise.all).includes('[native code]')];
  });
  expect(order).toEqual(['after', 'then', true]);
});

describe('an old browser gets its polyfills before the app, which hears its events', () => {
  const script = `${PATIENT} delete Array.prototype.findLast;`;

  test('in Chromium', async () => {
    const { log, count } = await visit(plain, '/orders/7', { script });
    await until(async () => (await log()).includes('load'));
    expect([await log(), count('polyfills')]).toEqual([WHOLE_START, 1]);
  });

  test('in Firefox', async () => {
    const report = `setInterval(() => log.includes('load') && fetch('/api/log/' + log), 50);`;
    const server = await host(plain.dist, { script: script + report });
    const firefox = openInFirefox(`${server.origin}/orders/7`);
    try {
      const reported = () => server.requests.find((it) => it.startsWith('/api/log/'));
      await until(reported);
      expect(decodeURI(reported())).toBe(`/api/log/${WHOLE_START}`);
      expect(['polyfills', ...ORDER_FILES].map(server.count)).toEqual([1, 1, 1, 1]);
    } finally {
      await firefox.close();
      server.close();
    }
  });
});

describe('data and preconnect', () => {
  test.each([
    ['/orders/a%2Fb', ['/api/orders/a%2Fb']],
    ['/orders/%3E,%3C%2F%2Fexample.com', ['/api/orders/%3E%2C%3C%2F%2Fexample%2Ecom']],
    ['/orders/100%', []],
  ])('%s asks for one encoded segment, or for nothing', async (url, wanted) => {
    const { tab } = await visit(plain, url.replace('.', '%2E'));
    await tab.waitForSelector('#order');
    const asked = await tab.$$eval('link[as=fetch]', (links) =>
      links.map((link) => link.getAttribute('href').replace('.', '%2E')),
    );
    expect(asked).toEqual(wanted);
  });

  test('reach the manifest and the page', async () => {
    const preconnect = ['http://127.0.0.1:1'];
    const built = await buildReactApp({ routes: { ...ROUTES, '/orders/*': { preconnect } } });
    expect(built.manifest.routes.find(({ path }) => path === '/orders/:id')).toMatchObject({
      data: ['/api/orders/:id'],
      preconnect,
    });
    const { tab } = await visit(built, '/orders/7');
    await tab.waitForSelector('#order');
    expect(await tab.getAttribute('link[rel=preconnect]', 'href')).toBe(preconnect[0]);
  });
});

test('with preloadInPage: false, the page asks for nothing before the entry runs', async () => {
  const built = await buildReactApp({ preloadInPage: false });
  const { tab, log, requests } = await visit(built, '/orders/7');
  await tab.waitForSelector('#order');
  expect(await log()).toContain('fallback');
  expect(requests).not.toContain('/api/orders/7');
});
