const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { launchChromium } = require('../../test/support/browser');
const { startServer } = require('../../test/support/servers');
const { slowLink } = require('../../test/support/slow-link');
const { newVisitor, open } = require('../apps/visit');
const { SIDES } = require('../sides');
const { withWebpack } = require('../sides/bundlers');
const { printBars, printTable, ratio } = require('../table');
const { peer } = require('../transpile/sides').SIDES;
const { writeManifestWithoutHints } = require('./plain-hosting');
const { mean } = require('./sizes');

const TARGETS = 'chrome 80, safari 13.1, firefox 78';
const LINK = { roundTripMs: 100, bitsPerSecond: 9e6 };
const BAR = 0.7;
// Closing the last page and starting this one keep the cores busy, and are no part of a visit.
const SETTLE_MS = 1000;

function withBabelLoader(app, dist, plugins) {
  const { target, module, resolve } = peer.config({ targets: TARGETS, polyfills: true });
  return withWebpack(app, dist, { target, module, resolve, plugins });
}

/** Each of ours adds one thing to the one before. A side with no `build` reuses that of `from`. */
const CONTENDERS = {
  babel: {
    label: 'webpack default with babel-loader',
    build: (app, dist) => withBabelLoader(app, dist, []),
  },
  split: {
    label: '+ our splitting',
    build: (app, dist) =>
      withBabelLoader(app, dist, [
        new H2SplitPlugin({ routes: app.routesOption, transpile: false, compress: false }),
      ]),
  },
  polyfills: { label: '+ our transpiling and polyfills', from: 'whole' },
  whole: {
    label: '+ hints: the whole product',
    hints: true,
    build: (app, dist) =>
      SIDES.ours.build(app, dist, { transpile: { targets: TARGETS }, compress: true }),
  },
  rspack: { ...SIDES.rspack, label: 'Rspack, no polyfills' },
  vite: { ...SIDES.vite, label: 'Vite, no polyfills' },
};

async function buildAll(app) {
  const distOf = (name) => path.join(app.context, `dist-${name}`);
  const contenders = Object.entries(CONTENDERS).map(([name, side]) => ({
    ...side,
    name,
    dist: distOf(name),
  }));
  for (const { name, build, dist } of contenders.filter((side) => side.build)) {
    console.error(`${app.name}: building ${name}`);
    await build(app, dist);
  }
  for (const { from, hints, dist } of contenders) {
    if (from) fs.cpSync(distOf(from), dist, { recursive: true });
    if (!hints) writeManifestWithoutHints(dist);
  }
  return contenders;
}

/** A first visit: a new connection and an empty cache. */
async function timeVisit(browser, app, { server }, route) {
  const link = await slowLink(server.port, LINK);
  const page = await newVisitor(browser, app);
  await sleep(SETTLE_MS);
  server.clearRequests();
  try {
    const ms = await open(page, `https://127.0.0.1:${link.port}`, route);
    const scripts = server.requests().filter(({ url }) => url.endsWith('.js'));
    return {
      path: route.path,
      ms,
      bytes: scripts.reduce((sum, { bytes }) => sum + Number(bytes), 0),
    };
  } finally {
    await page.close();
    link.close();
  }
}

async function measureRenderTime(original, routes, rounds) {
  const app = original.copy('render-time');
  const sides = await buildAll(app);
  for (const side of sides)
    Object.assign(side, { server: await startServer('node', side.dist), visits: [] });
  const browser = await launchChromium({ cert: sides[0].server.cert });
  try {
    // The first visit warms up the browser and the server, and does not count.
    for (const side of sides) await timeVisit(browser, app, side, routes[0]);
    for (let round = 1; round <= rounds; round++) {
      console.error(`${app.name}: round ${round} of ${rounds}`);
      for (const route of routes) {
        for (const side of sides) side.visits.push(await timeVisit(browser, app, side, route));
      }
    }
  } finally {
    await browser.close();
    await Promise.all(sides.map(({ server }) => server.close()));
  }
  return sides.map(({ name, label, visits }) => ({
    name,
    label,
    times: routes.map((route) =>
      median(visits.filter((visit) => visit.path === route.path).map(({ ms }) => ms)),
    ),
    bytes: mean(visits.map(({ bytes }) => bytes)),
  }));
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function printRenderTime(app, sides) {
  const time = Object.fromEntries(sides.map(({ name, times }) => [name, mean(times)]));
  printTable(
    `${app.name}: time to render`,
    ['Side', 'Mean, ms', '× babel-loader', 'Fastest route', 'Slowest route', 'Script bytes'],
    sides.map(({ name, label, times, bytes }) => [
      label,
      time[name],
      ratio(time[name], time.babel, 2),
      Math.min(...times),
      Math.max(...times),
      bytes,
    ]),
  );
  if (app.name !== 'demo') return;

  const against = (peer, name, bar, met) => ({
    figure: `Time to render against ${name}`,
    measured: ratio(time.whole, time[peer], 2),
    bar,
    met,
  });
  printBars('demo: bars for time to render', [
    against('babel', 'babel-loader', `at most ${BAR}×`, time.whole <= BAR * time.babel),
    against('rspack', 'Rspack', 'under 1×', time.whole < time.rspack),
    against('vite', 'Vite', 'under 1×', time.whole < time.vite),
  ]);
}

module.exports = { measureRenderTime, printRenderTime };
