// node bench/run.js deploy [--app demo|real] [--sides ours,all,vite]
// The script bytes of a second visit to one route, after each of three changes to the same release.
// The servers' rows are the bodies that they logged, with `previous` set. Peers have no deltas.
const { parseArgs } = require('node:util');
const { launchChromium } = require('../../test/support/browser');
const { SERVERS, testCertificate } = require('../../test/support/servers');
const { loadApp } = require('../apps');
const { SIDES } = require('../sides');
const { bytesOf } = require('../split/sizes');
const { printBars, printTable } = require('../table');
const { CHANGES, buildReleases, patchOf } = require('./releases');
const { scriptsOfVisit, servedBytes, wholeFileBytes } = require('./visitors');

const SERVER_NAMES = { node: 'Node', nginx: 'NGINX' };
const BARS = [
  { change: 'oneLine', figure: 'One-line edit', bytes: 1000 },
  { change: 'newImport', figure: 'Two more library functions', bytes: 3000 },
];

async function perChange(measure) {
  const bytes = {};
  for (const change of CHANGES) bytes[change] = await measure(change);
  return bytes;
}

async function measureSide(browser, app, name) {
  const side = SIDES[name];
  const releases = await buildReleases(app, (outputPath, previous) =>
    name === 'ours'
      ? side.build(app, outputPath, { compress: true, previous })
      : side.build(app, outputPath),
  );
  const first = await scriptsOfVisit(browser, app, releases.first);
  const whole = await perChange(async (change) =>
    wholeFileBytes(first, await scriptsOfVisit(browser, app, releases[change])),
  );
  const cold = bytesOf(first);
  if (name !== 'ours') return [{ label: side.label, cold, ...whole }];

  const rows = [];
  for (const kind of SERVERS) {
    const served = await perChange((change) =>
      servedBytes(browser, app, kind, [releases.first, releases[change]]),
    );
    const server = SERVER_NAMES[kind];
    rows.push({ label: `${side.label}, from ${server}`, server, cold, ...served });
  }
  return [...rows, { label: `${side.label}, without deltas`, cold, ...whole }];
}

function print(app, rows) {
  printTable(
    `${app.name}: script bytes for a returning visitor to ${app.edits.route}`,
    ['Side', 'First visit', ...BARS.map(({ figure }) => figure), patchOf(app).label],
    rows.map((row) => [row.label, row.cold, ...CHANGES.map((change) => row[change])]),
  );
  const bars = BARS.flatMap(({ change, figure, bytes }) =>
    rows
      .filter(({ server }) => server)
      .map((row) => ({
        figure: `${figure}, from ${row.server}`,
        measured: row[change],
        bar: `at most ${bytes.toLocaleString('en-US')}`,
        // No change is free, so 0 would mean that the visitor saw the old release.
        met: row[change] > 0 && row[change] <= bytes,
      })),
  );
  if (bars.length > 0) printBars(`${app.name}: bars`, bars);
}

async function main() {
  const options = {
    app: { type: 'string', default: 'demo' },
    sides: { type: 'string', default: Object.keys(SIDES).join() },
  };
  const { values } = parseArgs({ options, strict: false });
  if (values.app === 'generated') return console.log('The generated app has no upgrade to deploy.');
  const original = loadApp(values.app);
  const names = values.sides.split(',');
  const unknown = names.find((name) => !Object.hasOwn(SIDES, name));
  if (unknown)
    throw new Error(`There is no side "${unknown}". Choose from: ${options.sides.default}.`);

  const browser = await launchChromium(await testCertificate());
  try {
    const rows = [];
    for (const name of names) {
      console.error(`${original.name}: ${name}`);
      rows.push(...(await measureSide(browser, original.copy('deploy'), name)));
    }
    print(original, rows);
  } finally {
    await browser.close();
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
