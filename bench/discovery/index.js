// What finding the routes costs in the real app's build, and whether it finds the right files.
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { loadManifest } = require('h2-split-webpack-plugin/server');
const { launchChromium } = require('../../test/support/browser');
const { serveStatic } = require('../../test/support/static-server');
const { loadApp, SCRATCH } = require('../apps');
const { newVisitor, open } = require('../apps/visit');
const { withWebpack } = require('../sides/bundlers');
const { printBars, printTable } = require('../table');

const BAR = 0.05;
const percent = (share) => `${(share * 100).toFixed(2)}%`;

/** The stage is synchronous without a `routes` option, so its own timer holds all of its cost. */
async function timeBuild(app, outputPath, config) {
  const start = performance.now();
  const plugins = [new H2SplitPlugin({ transpile: false, compress: false })];
  const { compilation } = await withWebpack(app, outputPath, { plugins, ...config });
  const build = performance.now() - start;
  const [, seconds, nanoseconds] = compilation.logging
    .get('H2SplitPlugin')
    .find(({ type, args }) => type === 'time' && args[0] === 'find routes').args;
  return { build, discovery: seconds * 1e3 + nanoseconds / 1e6 };
}

/** Served with no hints, so that the browser fetches only what the app itself asks for. */
async function compareWithChromium(app, dist) {
  const manifest = await loadManifest(path.join(dist, 'push-manifest.json'));
  const isCode = (file) => ['script', 'style'].includes(manifest.assets[file]?.as);
  const [server, browser] = await Promise.all([serveStatic(dist), launchChromium()]);
  const rows = [];
  for (const route of app.routes) {
    const listed = manifest.routes.find(({ path }) => path === route.path)?.assets.filter(isCode);
    const page = await newVisitor(browser, app);
    server.requests.length = 0;
    await open(page, server.origin, route);
    await page.close();
    const fetched = server.requests.map((url) => url.slice(1)).filter(isCode);
    rows.push({
      found: listed !== undefined,
      missing: fetched.filter((file) => !listed?.includes(file)).length,
      unused: (listed ?? []).filter((file) => !fetched.includes(file)).length,
    });
  }
  server.close();
  await browser.close();
  const total = (key) => rows.reduce((sum, row) => sum + row[key], 0);
  return {
    listed: manifest.routes.length,
    found: total('found'),
    missing: total('missing'),
    unused: total('unused'),
  };
}

async function main() {
  const app = loadApp('real').copy('discovery');
  const dist = path.join(SCRATCH, 'discovery');
  const cache = { type: 'filesystem', cacheDirectory: path.join(app.context, '.cache') };

  const cold = await timeBuild(app, dist, { cache });
  const files = await compareWithChromium(app, dist);
  app.edit('oneLine');
  const cached = await timeBuild(app, dist, { cache });

  const row = (label, { build, discovery }) => [
    label,
    build,
    discovery,
    percent(discovery / build),
  ];
  printTable(
    'Finding the routes of arco-design-pro-vue',
    ['Build', 'Whole build (ms)', 'Discovery (ms)', 'Share'],
    [row('Cold', cold), row('From the persistent cache, after a one-line edit', cached)],
  );
  const added = cold.discovery / (cold.build - cold.discovery);
  const count = app.routes.length;
  printBars('Bars', [
    {
      figure: 'Time added to the build',
      measured: percent(added),
      bar: 'under 5%',
      met: added < BAR,
    },
    {
      figure: `Pages in the manifest (${files.listed} routes in all)`,
      measured: `${files.found} of ${count}`,
      bar: 'all',
      met: files.found === count,
    },
    {
      figure: 'Files fetched but not listed',
      measured: files.missing,
      bar: '0',
      met: !files.missing,
    },
    {
      figure: 'Files listed but not fetched',
      measured: files.unused,
      bar: '0',
      met: !files.unused,
    },
  ]);
}

main();
