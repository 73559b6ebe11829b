// Builds arco-design-pro-vue where npm put it, and fails unless it renders from both servers.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { launchChromium } = require('../../test/support/browser');
const { SERVERS, startServer } = require('../../test/support/servers');
const { SCRATCH, loadApp } = require('../apps');
const { newVisitor, open } = require('../apps/visit');
const { withWebpack } = require('../sides/bundlers');
const { printTable } = require('../table');

const PATHS = [
  '/login',
  '/dashboard/workplace',
  '/list/search-table',
  '/visualization/data-analysis',
];
const isCode = (url) => /\.(js|css)$/.test(url);

async function checkRoute({ app, manifest, browser, server }, route) {
  const page = await newVisitor(browser, route.path === '/login' ? {} : app);
  server.clearRequests();
  await open(page, server.origin, route);
  assert.equal(new URL(page.url()).pathname, route.url);
  assert.deepEqual(await page.pageErrors(), []);
  await page.close();

  const fetched = server.requests().filter(({ url }) => isCode(url));
  const { assets } = manifest.routes.find(({ path }) => path === route.path);
  const listed = assets.map((name) => manifest.assets[name].url).filter(isCode);
  assert.deepEqual(fetched.map(({ url }) => url).sort(), listed.sort());
  return [fetched.length, fetched.reduce((sum, { bytes }) => sum + Number(bytes), 0)];
}

async function main() {
  const app = loadApp('real');
  const dist = path.join(SCRATCH, 'dist/real-app');
  const transpile = { targets: 'chrome 80, safari 13.1, firefox 78' };
  const plugin = new H2SplitPlugin({ routes: app.routesOption, transpile });
  const stats = await withWebpack(app, dist, { plugins: [plugin] });
  if (stats.hasWarnings()) console.error(stats.toString('errors-warnings'));
  const manifest = JSON.parse(fs.readFileSync(path.join(dist, 'push-manifest.json'), 'utf8'));

  const rows = [];
  for (const kind of SERVERS) {
    const server = await startServer(kind, dist);
    const browser = await launchChromium({ cert: server.cert });
    try {
      for (const wanted of PATHS) {
        const route = app.routes.find(({ path }) => path === wanted);
        rows.push([wanted, kind, ...(await checkRoute({ app, manifest, browser, server }, route))]);
      }
    } finally {
      await browser.close();
      await server.close();
    }
  }
  printTable(
    'Rendered, with exactly the files that the manifest lists',
    ['Route', 'Server', 'Scripts and styles', 'Bytes'],
    rows,
  );
}

main();
