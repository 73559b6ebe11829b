const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { launchChromium } = require('../../test/support/browser');
const { startServer } = require('../../test/support/servers');
const { visitAsListed } = require('../apps/visit');
const { printTable, ratio } = require('../table');
const { build } = require('./build');

const LIMIT = 1.02;

/** The bytes that each route's first visit fetches. Fails unless they are those of its hints. */
async function visitRoutes(app, { dist }) {
  const manifest = JSON.parse(fs.readFileSync(path.join(dist, 'push-manifest.json'), 'utf8'));
  const server = await startServer('node', dist);
  const browser = await launchChromium({ cert: server.cert });
  try {
    const bytes = [];
    for (const route of app.routes)
      bytes.push((await visitAsListed({ app, manifest, browser, server }, route)).bytes);
    return { paths: manifest.routes.map((route) => route.path), bytes };
  } finally {
    await browser.close();
    await server.close();
  }
}

/** Both builds find the routes by themselves. Returns the bars. */
async function compareVisits(app) {
  const webpack = await visitRoutes(app, build(app, 'webpack'));
  const rspack = await visitRoutes(app, build(app, 'rspack'));
  assert.deepEqual(rspack.paths, webpack.paths);

  const rows = app.routes.map(({ path }, at) => [path, webpack.bytes[at], rspack.bytes[at]]);
  printTable(
    `${app.name}: the same ${rspack.paths.length} routes, rendered with exactly the files of their hints`,
    ['Route', 'Bytes on webpack', 'Bytes on Rspack', 'Ratio'],
    rows.map(([path, theirs, ours]) => [path, theirs, ours, ratio(ours, theirs)]),
  );
  const worst = Math.max(...rows.map(([, theirs, ours]) => ours / theirs));
  const figure = "First visit, against webpack's, on the worst route";
  return [{ figure, measured: ratio(worst, 1), bar: `≤ ${LIMIT}×`, met: worst <= LIMIT }];
}

module.exports = { compareVisits };
