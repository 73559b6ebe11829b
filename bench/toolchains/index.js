// node bench/run.js toolchains [--only NAME]
// Adds one line to apps of four real toolchains, and fails if that breaks or enlarges any.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { pack } = require('../../test/package/tarball');
const { launchChromium } = require('../../test/support/browser');
const { testCertificate } = require('../../test/support/servers');
const { printTable, ratio } = require('../table');
const { servePlain, serveWithPlugin } = require('./hosts');
const { INSTALLS, build, buildWithout, install } = require('./project');
const { TOOLCHAINS } = require('./toolchains');
const { firstVisit } = require('./visit');

const SETUPS = {
  defaults: { label: 'the defaults', options: {} },
  lean: {
    label: 'no preloading, prefetching or recovery',
    options: { preloadInPage: false, prefetch: false, recover: false },
  },
};

const mostBytes = (before) => before + Math.max(before * 0.02, 1500);

function visitsOf({ routes, hasServiceWorker }) {
  const visits = Object.entries(routes).map(([label, [url, heading]]) => ({ label, url, heading }));
  if (!hasServiceWorker) return visits;
  return [...visits, { ...visits[0], label: '/ and the precache', serviceWorker: true }];
}

async function visitAll(host, toolchain) {
  let browser;
  try {
    browser = await launchChromium(await testCertificate());
    const seen = [];
    for (const visit of visitsOf(toolchain)) {
      seen.push({ ...visit, ...(await firstVisit(browser, host.origin + visit.url, visit)) });
    }
    return seen;
  } finally {
    await browser?.close();
    host.close();
  }
}

function compare(before, after) {
  const problems = [...before.problems.map((it) => `without the plugin, ${it}`), ...after.problems];
  const rendered = before.picture && after.picture;
  if (rendered && before.text !== after.text) problems.push('its text differs');
  if (rendered && !before.picture.equals(after.picture)) problems.push('its pixels differ');
  const isAlike = problems.length === 0;
  const isSmall = after.bytes <= mostBytes(before.bytes);
  if (rendered && !isSmall) problems.push(`it loads ${after.bytes - before.bytes} bytes more`);

  const share = rendered && ratio(after.bytes, before.bytes);
  return {
    row: [after.label, before.bytes, after.bytes, share, isSmall, isAlike],
    problems: problems.map((problem) => `${after.label}: ${problem}`),
  };
}

function tableProblems(log, { routes, compilations = 1 }) {
  const tables = log.match(/Route +Files +Brotli/g)?.length ?? 0;
  if (tables !== compilations)
    return [`The route table shows ${tables} times, not ${compilations}`];
  const listed = [...log.matchAll(/(\/\S*) +\d+ +[\d.]+ k?B/g)].map(([, route]) => route);
  return Object.keys(routes)
    .filter((route) => !listed.includes(route))
    .map((route) => `The route table lacks ${route}`);
}

/** Prints the toolchain's figures, and resolves to what is wrong. */
async function check(name, tarball) {
  const toolchain = TOOLCHAINS[name];
  const dir = install(name, tarball);
  const { version } = require(path.join(dir, 'node_modules', toolchain.tool, 'package.json'));
  const without = await servePlain(buildWithout(dir, toolchain), toolchain.publicPath);
  const before = await visitAll(without, toolchain);

  const problems = [];
  for (const [setup, { label, options }] of Object.entries(SETUPS)) {
    const { dist, log } = build(dir, toolchain, path.join(dir, setup), options);
    const after = await visitAll(await serveWithPlugin(dir, dist), toolchain);
    const results = before.map((visit, index) => compare(visit, after[index]));
    printTable(
      `${name} (${toolchain.tool} ${version}), with ${label}`,
      ['First visit', 'Bytes without', 'With the plugin', 'Ratio', 'Within the bar', 'Same render'],
      results.map(({ row }) => row),
    );
    const found = [...results.flatMap((it) => it.problems), ...tableProblems(log, toolchain)];
    problems.push(...found.map((problem) => `With ${label}: ${problem}`));
  }
  return problems;
}

async function main() {
  const { only } = parseArgs({ options: { only: { type: 'string' } }, strict: false }).values;
  const names = Object.keys(TOOLCHAINS);
  if (only !== undefined && !names.includes(only)) {
    console.error(`There is no toolchain "${only}". Choose from: ${names.join(', ')}.`);
    process.exit(2);
  }

  fs.mkdirSync(INSTALLS, { recursive: true });
  const { tarball } = pack(INSTALLS);
  for (const name of only ? [only] : names) {
    const problems = await check(name, tarball).catch((error) => [error.message]);
    if (problems.length === 0) continue;
    console.error(`\n${name} failed. Its builds and logs are in ${path.join(INSTALLS, name)}.`);
    for (const problem of problems) console.error(`- ${problem}`);
    process.exitCode = 1;
  }
}

main();
