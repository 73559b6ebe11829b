// Builds arco-design-pro-vue where npm put it, and fails unless it renders from both servers.
const fs = require('node:fs');
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { launchChromium } = require('../../test/support/browser');
const { SERVERS, startServer } = require('../../test/support/servers');
const { SCRATCH, loadApp } = require('../apps');
const { visitAsListed } = require('../apps/visit');
const { withWebpack } = require('../sides/bundlers');
const { printTable } = require('../table');

const PATHS = [
  '/login',
  '/dashboard/workplace',
  '/list/search-table',
  '/visualization/data-analysis',
];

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
        const { files, bytes } = await visitAsListed({ app, manifest, browser, server }, route);
        rows.push([wanted, kind, files, bytes]);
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
