const fs = require('node:fs');
const path = require('node:path');
const { brotliCompressSync } = require('node:zlib');
const { parse } = require('acorn');
const { launchChromium } = require('../../test/support/browser');
const { serveStatic } = require('../../test/support/static-server');
const { newVisitor, open } = require('../apps/visit');
const { printBars, printTable, ratio } = require('../table');
const { build } = require('./build');
const { SIDES } = require('./sides');

const MAX_ROUTES = { demo: Infinity, real: 4 };
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** The mean brotli bytes that Chromium fetches to show a route with an empty cache. */
async function fetchedBytes(browser, app, dist) {
  const server = await serveStatic(dist);
  const routes = app.routes.slice(0, MAX_ROUTES[app.name]);
  for (const route of routes) {
    const page = await newVisitor(browser, app);
    await open(page, server.origin, route);
    await page.close();
  }
  server.close();

  const scripts = server.requests.filter((url) => url.endsWith('.js'));
  const sizeOf = (url) => brotliCompressSync(fs.readFileSync(path.join(dist, url))).length;
  const sizes = new Map([...new Set(scripts)].map((url) => [url, sizeOf(url)]));
  const mean = (urls) => sum(urls.map((url) => sizes.get(url))) / routes.length;
  return {
    // The page counts, as it can hold code.
    all: sizeOf('index.html') + mean(scripts),
    polyfills: mean(scripts.filter((url) => url.startsWith('/polyfills.'))),
  };
}

async function currentBrowser(app, sides, targets) {
  const browser = await launchChromium();
  const measure = (side, polyfills) =>
    fetchedBytes(browser, app, build(app, side, { targets, polyfills }).dist);
  const bytes = {};
  try {
    for (const side of sides) bytes[side] = await measure(side, true);
    // The peer's polyfills lie among its other code, so they are what a build without them saves.
    if (bytes.peer) bytes.peer.polyfills = bytes.peer.all - (await measure('peer', false)).all;
  } finally {
    await browser.close();
  }

  const { ours, baseline, peer } = bytes;
  printTable(
    `${app.name}: brotli bytes that Chromium fetches for a cold route`,
    ['Side', 'Page and scripts', 'Of them, polyfills'],
    sides.map((side) => [SIDES[side].label, bytes[side].all, bytes[side].polyfills || '']),
  );
  if (baseline) console.log(`\nAgainst the baseline: ${ratio(ours.all, baseline.all, 2)}.`);
  if (!peer) return [];

  const bar = (figure, key, limit) => ({
    figure,
    measured: ratio(ours[key], peer[key]),
    bar: `≤ ${limit.toFixed(2)}×`,
    met: ours[key] <= limit * peer[key],
  });
  const polyfills = bar('Polyfill bytes that Chromium fetches', 'polyfills', 0.2);
  return app.name === 'demo'
    ? [polyfills, bar('Page and scripts of a cold route', 'all', 0.75)]
    : [polyfills];
}

function isEs5(code) {
  try {
    return Boolean(parse(code, { ecmaVersion: 5 }));
  } catch {
    return false;
  }
}

function loweredCode(app, sides) {
  const bytes = {};
  for (const side of sides) {
    const { dist } = build(app, side, { targets: 'ie 11', polyfills: false, sameSplit: true });
    const names = fs.readdirSync(dist).filter((file) => file.endsWith('.js'));
    const scripts = names.map((file) => fs.readFileSync(path.join(dist, file)));
    bytes[side] = {
      raw: sum(scripts.map(({ length }) => length)),
      brotli: sum(scripts.map((code) => brotliCompressSync(code).length)),
      es5: scripts.every((code) => isEs5(code.toString())),
    };
  }
  printTable(
    `${app.name}: all scripts for ie 11, without polyfills, split alike`,
    ['Side', 'Minified', 'Brotli', 'Parses as ES5'],
    sides.map((side) => [SIDES[side].label, ...Object.values(bytes[side])]),
  );

  const ours = bytes.ours.brotli;
  const bar = (figure, { brotli }, text, met) => ({
    figure,
    measured: ratio(ours, brotli),
    bar: text,
    met,
  });
  const { peer, plain } = bytes;
  return [
    bar('Lowered code for ie 11', peer, '≤ 0.99×', ours <= 0.99 * peer.brotli),
    ...(plain ? [bar('… against plain babel-loader', plain, '< 1×', ours < plain.brotli)] : []),
  ];
}

async function measureBytes(original, sides, targets) {
  const app = original.copy('transpile-bytes');
  if (!sides.includes('peer')) return currentBrowser(app, sides, targets);

  // The baseline leaves packages as they are, so it cannot serve ie 11.
  const lowering = sides.filter((side) => side !== 'baseline');
  const bars = [...loweredCode(app, lowering), ...(await currentBrowser(app, sides, targets))];
  printBars(`${app.name}: bytes against babel-loader with transform-runtime`, bars);
}

module.exports = { measureBytes };
