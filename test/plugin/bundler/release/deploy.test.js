const fs = require('node:fs');
const path = require('node:path');
const { SubresourceIntegrityPlugin } = require('webpack-subresource-integrity');
const { launchChromium } = require('../../../support/browser');
const { build } = require('../../../support/build');
const { dictionariesStored } = require('../../../support/dictionaries');
const { writeFiles } = require('../../../support/project');
const { SERVERS, startServer, testCertificate } = require('../../../support/servers');
const { appConfig, createApp, stem } = require('../app');

const post = (imports, text) => `
  import { ${imports} } from 'date-fns';
  import { marked } from 'marked';
  const day = new Date(2024, 1, 3);
  export default marked.parseInline(format(day, 'MMMM')) + ${text};`;

const RELEASES = [
  { source: post('format', '" one"'), shows: 'February one' },
  { source: post('format', '" two"'), shows: 'February two' },
  {
    source: post('format, isLeapYear, isWeekend', '` ${isLeapYear(day)} ${isWeekend(day)}`'),
    shows: 'February true true',
  },
];

let app, browser, releases;

beforeAll(async () => {
  app = createApp();
  releases = [];
  for (const { source, shows } of RELEASES) {
    writeFiles(app, { 'src/post.js': source });
    const config = appConfig(
      { previous: releases.at(-1)?.dist, split: true, transpile: true },
      {
        output: { path: `${app}/release-${releases.length + 1}`, crossOriginLoading: 'anonymous' },
        optimization: { minimize: true },
        plugins: [new SubresourceIntegrityPlugin()],
      },
    );
    const { dist, manifest } = await build(app, config);
    releases.push({ dist, manifest, shows });
  }
  browser = await launchChromium(await testCertificate());
});
afterAll(() => browser?.close());

describe.each(SERVERS)('from %s', (kind) => {
  let live, server, page;

  /** Nothing of the folder survives but what the new release brings along. */
  function upload({ dist }) {
    fs.mkdirSync(live, { recursive: true });
    for (const name of fs.readdirSync(live)) fs.rmSync(path.join(live, name));
    fs.cpSync(dist, live, { recursive: true });
  }

  async function deploy(release) {
    upload(release);
    await server.reload();
    server.clearRequests();
  }

  async function visitPost({ shows, manifest }) {
    await page.goto(`${server.origin}/blog/first`);
    await page.getByText(shows).waitFor();
    await dictionariesStored(page, manifest);
    return server.requests().filter(({ url }) => /(?<!probe)\.js$/.test(url));
  }

  const bytesOf = (requests) => requests.reduce((sum, { bytes }) => sum + bytes, 0);
  const encodingsOf = (requests) =>
    Object.fromEntries(requests.map(({ url, encoding }) => [stem(url), encoding]));

  beforeEach(async () => {
    live = path.join(app, `live-${kind}`);
    upload(releases[0]);
    server = await startServer(kind, live);
    page = await browser.newPage();
  });
  afterEach(async () => {
    await page.close();
    await server.close();
  });

  test('a tab from release 1 opens an unvisited route after release 3', async () => {
    await page.goto(server.origin);
    await page.getByText('home').waitFor();
    await deploy(releases[1]);
    await deploy(releases[2]);
    expect(await page.evaluate(() => window.show('post'))).toBe('February one');
  });

  test('a returning visitor pays 1 kB for a line and 3 kB for two imports', async () => {
    expect(bytesOf(await visitPost(releases[0]))).toBeGreaterThan(15_000);

    await deploy(releases[1]);
    const afterLine = await visitPost(releases[1]);
    expect(encodingsOf(afterLine)).toMatchObject({ '/runtime.js': 'dcz' });
    expect(bytesOf(afterLine)).toBeLessThanOrEqual(1000);

    await deploy(releases[2]);
    expect(bytesOf(await visitPost(releases[2]))).toBeLessThanOrEqual(3000);
    // Chromium ran them, so the decoded bytes passed this check.
    const tags = await page.$$eval('script[src]', (all) => all.map((tag) => tag.integrity));
    expect(new Set(tags.map((integrity) => integrity.slice(0, 7)))).toEqual(new Set(['sha384-']));
  });

  test('a visitor who missed a release gets deltas too', async () => {
    await visitPost(releases[0]);
    await deploy(releases[2]);
    const requests = await visitPost(releases[2]);
    expect(encodingsOf(requests)).toMatchObject({ '/runtime.js': 'dcz' });
    expect(bytesOf(requests)).toBeLessThanOrEqual(3000);
  });

  test('a new visitor gets brotli, and no old file', async () => {
    await deploy(releases[2]);
    const requests = await visitPost(releases[2]);
    const { assets } = releases[2].manifest.routes[1];
    expect(requests.map(({ url }) => url.slice(1)).sort()).toEqual(assets.toSorted());
    expect(encodingsOf(requests)).toMatchObject({ '/runtime.js': 'br' });
  });

  test('a dictionary that the server does not know, after a rollback, gets brotli', async () => {
    await deploy(releases[2]);
    await visitPost(releases[2]);
    await deploy(releases[1]);
    expect(encodingsOf(await visitPost(releases[1]))).toMatchObject({ '/runtime.js': 'br' });
  });
});
