const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const pages = require('../../fixtures/demo/pages');
const { pushMiddleware } = require('../../lib/server');
const { launchChromium } = require('../support/browser');
const { ENV, h2split } = require('../support/cli');
const { eventually } = require('../support/http-client');
const { closeAfterTest, listenWithLatency } = require('../support/listen');
const { createPublicFolder } = require('../support/project');
const { SERVERS, WEB_SERVERS, startServer, testCertificate } = require('../support/servers');
const { WEBPACK, copyDemo } = require('./copy');

const run = promisify(execFile);
// Text of each admin module, and of its stylesheet, that no public module holds.
const ADMIN_CODE = /admin-(area|overview|editor|settings)|\[\\w'-\]/;

let dist, manifest, output, browser;
const read = (name) => fs.readFileSync(path.join(dist, name), 'utf8');
const isCode = (url) => /\.(js|css)$/.test(url);

function listedUrls(routePath) {
  const route = manifest.routes.find(({ path }) => path === routePath);
  return route.assets.map((name) => manifest.assets[name].url).sort();
}

beforeAll(async () => {
  const cwd = copyDemo();
  const args = [WEBPACK, '--config', 'webpack.prod.js', '--fail-on-warnings'];
  output = (await run(process.execPath, args, { cwd, env: ENV })).stdout;
  dist = path.join(cwd, 'dist');
  manifest = JSON.parse(read('push-manifest.json'));
  browser = await launchChromium(await testCertificate());
}, 300_000);

afterAll(() => browser?.close());

describe('the build', () => {
  test('finds every route, and prints it', () => {
    const paths = pages.map(({ path }) => path);
    expect(manifest.routes.map(({ path }) => path).sort()).toEqual([...paths, '/*'].sort());
    for (const routePath of paths) expect(output).toContain(`${routePath} `);
  });

  test('minifies scripts and styles', () => {
    const textOf = (kind) =>
      Object.keys(manifest.assets)
        .filter((name) => manifest.assets[name].as === kind)
        .map((name) => read(name).trim())
        .join('');
    expect(/__webpack_exports__|darkHours/.exec(textOf('script'))?.[0]).toBeUndefined();
    expect(textOf('style')).toContain('.brand{');
    expect(textOf('style')).not.toContain('\n');
  });
});

describe.each(SERVERS)('from %s', (kind) => {
  let server;
  beforeAll(async () => (server = await startServer(kind, dist)));
  afterAll(() => server?.close());

  test.each(pages)('$path renders with just the files listed, each once', async (route) => {
    const page = await browser.newPage();
    server.clearRequests();
    await page.goto(server.origin + route.url);
    await page.waitForSelector(`${route.rendered} h1`);
    const fonts = await page.evaluate(async () =>
      [...(await document.fonts.ready)].map(({ status }) => status),
    );
    expect(fonts).toEqual(['loaded']);
    expect(await page.pageErrors()).toEqual([]);
    await page.close();

    const fetched = server.requests().map(({ url }) => url);
    expect(fetched.sort()).toEqual([route.url, ...listedUrls(route.path)].sort());
    const hasAdminCode = fetched.filter(isCode).some((url) => ADMIN_CODE.test(read(url)));
    expect(hasAdminCode).toBe(route.isolate ?? false);
  });

  test('a tour by links fetches no file twice', async () => {
    const page = await browser.newPage();
    server.clearRequests();
    await page.goto(server.origin);
    for (const { url, rendered } of pages) {
      await page.click(`a[href="${url}"]`);
      await page.waitForSelector(rendered);
    }
    await page.close();

    const listed = new Set(pages.flatMap(({ path }) => listedUrls(path)));
    expect(
      server
        .requests()
        .map(({ url }) => url)
        .sort(),
    ).toEqual(['/', ...listed].sort());
  });

  test.each(['/', '/admin/editor'])('nghttp is pushed the files of %s', async (url) => {
    const { stdout } = await run('nghttp', ['--null-out', '--stat', server.origin + url]);
    // In the statistics, an asterisk marks a pushed stream.
    const pushed = [...stdout.matchAll(/ \* .* 200 +\S+ (\S+)$/gm)].map((match) => match[1]);
    expect(pushed.sort()).toEqual(listedUrls(url));
  });
});

test.each(WEB_SERVERS)('from %s, a deep link renders and h2split check passes', async (kind) => {
  const published = path.join(createPublicFolder(), 'dist');
  fs.cpSync(dist, published, { recursive: true });
  const server = await startServer(kind, published);
  const page = await browser.newPage();
  try {
    await page.goto(`${server.origin}/daylight`);
    await page.waitForSelector('#daylight h1');
    expect(await page.pageErrors()).toEqual([]);
    const fetched = () => server.requests().map(({ url }) => url);
    await eventually(() =>
      expect(fetched().sort()).toEqual(['/daylight', ...listedUrls('/daylight')].sort()),
    );

    const { code, stdout } = await h2split([
      'check',
      server.origin,
      '--manifest',
      dist,
      '--insecure',
      '--json',
    ]);
    const found = JSON.parse(stdout).findings.map(({ level, check }) => `${level} ${check}`);
    expect([code, found]).toEqual([0, kind === 'nginx' ? ['warning early-hints'] : []]);
  } finally {
    await page.close();
    await server.close();
  }
});

test('Chromium fetches the files on the 103, while the page is held back', async () => {
  const listed = listedUrls('/daylight');
  const requested = [];
  const hint = pushMiddleware({ manifest: path.join(dist, 'push-manifest.json') });
  const { origin } = await listenWithLatency((request, response) => {
    if (request.url !== '/daylight') requested.push(request.url);
    hint(request, response, async () => {
      await eventually(() => expect(requested).toEqual(expect.arrayContaining(listed)));
      response.writeHead(200, { 'content-type': 'text/html' }).end(read('index.html'));
    });
  });

  const page = closeAfterTest(await browser.newPage());
  await page.goto(`${origin}/daylight`, { timeout: 90_000 });
  expect(requested.sort()).toEqual(listed);
  await page.waitForSelector('#daylight');
});
