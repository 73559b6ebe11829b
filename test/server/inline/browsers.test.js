const { randomUUID } = require('node:crypto');
const { json } = require('node:stream/consumers');
const { SubresourceIntegrityPlugin } = require('webpack-subresource-integrity');
const { pushMiddleware } = require('../../../lib/server');
const { launchChromium } = require('../../support/browser');
const { openInFirefox } = require('../../support/firefox');
const { NAVIGATION, eventually, get } = require('../../support/http-client');
const { closeAfterTest, listenHttp2 } = require('../../support/listen');
const { testCertificate } = require('../../support/servers');
const { MARKUP, REACT, SCRIPTS, buildApp, pageWith } = require('./app');

const CONFIGS = {
  usual: () => ({}),
  // Neither minified, so that nothing has escaped its `</script>`, nor at a known place.
  auto: () => ({
    isFollowed: true,
    devtool: 'source-map',
    optimization: { minimize: false, runtimeChunk: 'single' },
    output: { publicPath: 'auto', filename: 'js/[name].[contenthash].js' },
  }),
  strict: () => ({
    output: { crossOriginLoading: 'anonymous', trustedTypes: 'app' },
    plugins: [new SubresourceIntegrityPlugin()],
  }),
  blocking: () => ({ html: { scriptLoading: 'blocking' } }),
  moduleTags: () => ({
    isFollowed: true,
    html: { scriptLoading: 'module' },
    output: { scriptType: 'module' },
    styles: { experiments: { css: true } },
  }),
  react: () => ({ files: REACT, output: { publicPath: 'auto', filename: 'js/[name].js' } }),
  modules: () => ({
    html: { scriptLoading: 'module' },
    experiments: { outputModule: true },
    output: { module: true },
  }),
};
const STRICT = `default-src 'self'; script-src 'self' NONCE; style-src 'self' NONCE; require-trusted-types-for 'script'; trusted-types app`;

const builds = {};
let chromium;
beforeAll(async () => (chromium = await launchChromium(await testCertificate())));
afterAll(() => chromium.close());

/**
 * A site that holds back the files of the kinds in `withheld` until the page has reported, so a
 * first report shows that the page did without them. With `template` the app renders the page.
 */
async function startSite(config, { policy, template, withheld = /\.(js|css)$/ } = {}) {
  const built = await (builds[config] ??= buildApp(CONFIGS[config]()));
  const isFollowed = template || CONFIGS[config]().isFollowed;
  const serve = template ? 'assets' : 'site';
  const push = pushMiddleware({ manifest: built.dist, inline: true, serve });
  const files = built.manifest.routes
    .find(({ path }) => path === '/order')
    .assets.map((name) => `/${name}`);
  const [reports, requests] = [[], []];
  let release;
  const reported = new Promise((resolve) => (release = resolve));

  const server = await listenHttp2(async (request, response) => {
    const { url } = request;
    if (url === '/report') return response.end(release(reports.push(await json(request))));
    if (url === '/favicon.ico') return response.end();
    if (SCRIPTS[url]) {
      return response.writeHead(200, { 'content-type': 'text/javascript' }).end(SCRIPTS[url]);
    }
    if (files.includes(url) && withheld?.test(url)) await reported;
    response.on('finish', () => requests.push(url));
    const nonce = policy?.includes('NONCE') ? randomUUID() : undefined;
    if (policy) {
      response.setHeader('content-security-policy', policy.replaceAll('NONCE', `'nonce-${nonce}'`));
    }
    if (!template) return push(request, response);
    push(request, response, () => {
      const { styles, scripts } = push.tags(request, { nonce });
      response.setHeader('content-type', 'text/html; charset=utf-8');
      response.end(pageWith(styles + scripts, { nonce: nonce && `nonce="${nonce}"`, isFollowed }));
    });
  });
  const report = (index) =>
    eventually(() => (expect(reports[index]).toBeDefined(), reports[index]));
  const fetched = () => requests.filter((url) => files.includes(url)).sort();
  // The built page has no nonce for the app to give its own style.
  const urlWith = (query) =>
    `${server.origin}/order?${query}&${policy && !template ? 'strict' : ''}`;
  return { ...server, isFollowed, urlWith, built, files, requests, report, fetched };
}

/** Visits twice. The second visit runs from files, and both must have seen the same. */
async function compareVisits(site, query = '') {
  const page = await closeAfterTest(await chromium.newContext()).newPage();
  const visit = async (index) => {
    const response = await page.goto(site.urlWith(query), { waitUntil: 'commit' });
    return { html: await response.text(), log: await site.report(index) };
  };
  const first = await visit(0);
  expect(first.log.filter((line) => /^(error|violation)/.test(line))).toEqual([]);
  await eventually(() => expect(site.fetched()).toEqual(site.files.toSorted()));
  const second = await visit(1);

  expect(second.html.length).toBeLessThan(3000);
  expect(site.fetched()).toEqual(site.files.toSorted());
  expect(first.log).toEqual(second.log);
  return first;
}

function expectUsualRun(log, { origin, isFollowed }) {
  const image = expect.stringMatching(`^url\\("${origin}/\\w+\\.svg"\\)$`);
  expect(log).toEqual([
    'before',
    expect.objectContaining({
      state: 'interactive',
      body: 'End',
      polyfilled: 5,
      markup: `${MARKUP}|${MARKUP}|true`,
      text: 'żółw €',
      image,
      colorBeforeImport: 'rgb(0, 0, 0)',
    }),
    ...(isFollowed ? ['after'] : []),
    'DOMContentLoaded',
    { order: 'order 1', color: 'rgb(0, 128, 0)', image },
  ]);
}

describe('Chromium runs an inlined page as it does the files, and then has them', () => {
  test.each([
    ['deferred tags', 'usual'],
    ["publicPath: 'auto', a runtime chunk and source maps", 'auto'],
    ["module tags and webpack's own CSS", 'moduleTags'],
    ["a policy with 'unsafe-inline'", 'usual', { policy: `default-src 'self' 'unsafe-inline'` }],
    ['a nonce, integrity and Trusted Types', 'strict', { policy: STRICT }],
    ['push.tags()', 'usual', { template: true }],
    [
      'push.tags() where only a nonce allows code',
      'strict',
      { template: true, policy: STRICT.replaceAll("'self' NONCE", 'NONCE') },
    ],
  ])('with %s', async (_, config, options = {}) => {
    const site = await startSite(config, options);
    expectUsualRun((await compareVisits(site)).log, site);
  });

  test('with tags that block the parser', async () => {
    const { log } = await compareVisits(await startSite('blocking'));
    expect(log[0]).toMatchObject({ state: 'loading', tag: expect.stringContaining('/main.') });
  });

  test.each([
    ['usual', {}],
    ['auto', {}],
    ['strict', { policy: STRICT }],
    ['blocking', {}],
  ])('after the polyfills that an old browser needs (%s)', async (config, options) => {
    const site = await startSite(config, options);
    const { log } = await compareVisits(site, 'old');
    expect(log).toContainEqual(expect.objectContaining({ polyfilled: 5 }));
    expect(site.requests.filter((url) => url.includes('polyfills'))).toHaveLength(1);
  });

  test('with the scripts alone, where only they may have a nonce', async () => {
    const policy = `default-src 'self'; script-src 'self' NONCE`;
    const site = await startSite('usual', { policy, withheld: /\.js$/ });
    const { html, log } = await compareVisits(site);
    expectUsualRun(log, site);
    expect(html).not.toContain('<style');
  });
});

test.each([
  ['a policy with no nonce', 'usual', `default-src 'self'`],
  ['ES modules that import each other', 'modules', undefined],
])('%s falls back on hints', async (_, config, policy) => {
  const site = await startSite(config, { policy, withheld: null });
  const { html, log } = await compareVisits(site);
  expectUsualRun(log, site);
  expect(html).toBe(site.built.read('index.html'));
});

test('a browser without modules runs the entry from its file, once', async () => {
  const site = await startSite('usual', { withheld: null });
  const { text } = await get(site, '/order', NAVIGATION);
  // Chromium is made to read the page as such a browser does.
  const body = text.replaceAll(' nomodule', '').replaceAll('type="module"', 'type="unknown"');
  const page = await closeAfterTest(await chromium.newContext()).newPage();
  await page.addInitScript('delete HTMLScriptElement.prototype.noModule');
  await page.route('**/order', (route) =>
    route.fulfill({ body, contentType: 'text/html; charset=utf-8' }),
  );
  await page.goto(`${site.origin}/order`);

  expectUsualRun(await site.report(0), site);
  expect(site.fetched().filter((url) => /(main|vendor|order).*js$/.test(url))).toEqual([
    expect.stringMatching('/main.'),
  ]);
});

test("React's lazy() renders an inlined route, styled, without the fallback", async () => {
  const site = await startSite('react');
  const page = await closeAfterTest(await chromium.newContext()).newPage();
  await page.goto(`${site.origin}/order`, { waitUntil: 'commit' });
  expect(await site.report(0)).toEqual(['before', 'rgb(0, 128, 0)']);
});

test('push.tags() has no script that blocks the parser', async () => {
  const { built } = await startSite('usual');
  const { scripts } = pushMiddleware({ manifest: built.dist }).tags('/order');
  expect(new Set(scripts.match(/<script \w+/g))).toEqual(new Set(['<script defer']));
});

test("Chromium's debugger finds the source map of each inlined file", async () => {
  const site = await startSite('auto');
  const page = await closeAfterTest(await chromium.newContext()).newPage();
  const session = await page.context().newCDPSession(page);
  const maps = {};
  const note = (url, map) => map && (maps[url] = new URL(map, site.origin).pathname);
  session.on('Debugger.scriptParsed', ({ url, sourceMapURL }) => note(url, sourceMapURL));
  session.on('CSS.styleSheetAdded', ({ header }) => note(header.sourceURL, header.sourceMapURL));
  await page.goto(`${site.origin}/order`);
  await site.report(0);
  for (const domain of ['Debugger', 'DOM', 'CSS']) await session.send(`${domain}.enable`);

  const mapped = site.files.filter((url) => site.built.read(url).includes('sourceMappingURL'));
  expect(mapped.length).toBeGreaterThan(4);
  const expected = Object.fromEntries(mapped.map((url) => [url, `${url}.map`]));
  await eventually(() => expect(maps).toEqual(expected));
});

test.each([
  ["publicPath: 'auto'", 'auto', undefined, ''],
  ['a nonce, integrity, Trusted Types and polyfills', 'strict', STRICT, 'old'],
])(
  'Firefox runs an inlined page with %s, and then fetches the files',
  async (_, config, policy, query) => {
    const site = await startSite(config, { policy });
    closeAfterTest(openInFirefox(site.urlWith(query), site.cert));
    const log = await site.report(0);
    expectUsualRun(log, site);
    expect(log[1].tag).toMatch(`${site.origin}/`);
    await eventually(() => expect(site.fetched()).toEqual(site.files.toSorted()));
  },
);
