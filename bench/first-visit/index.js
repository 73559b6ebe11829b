// node bench/run.js first-visit [flags]
//   --app demo,...  --side plain,...  --link 20,100,150  --route /,...   Only these
//   --rounds 3        Visits to each route, for each side and link
//   --repeat          Follows each visit with another, in a new tab and on a new connection
//   --against DIR     Adds sides with the compiled plugin and server of another checkout
//   --trace           Prints when each request began and ended
//   --waterfall FILE  Draws the first app's first route without and with the plugin, as SVG
//   --build-only      Makes the builds that are missing, and visits nothing
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { launchChromium } = require('../../test/support/browser');
const { testCertificate } = require('../../test/support/servers');
const { chosen, exitWith, roundsOf } = require('../flags');
const { VARIANT_NAMES, loadVariant } = require('./apps');
const { buildMissing, jobFor } = require('./builds');
const { h2splitServe, missingFlags, plainHost } = require('./hosts');
const { LINKS, NO_DELAY } = require('./links');
const { sidesWith } = require('./sides');
const { codeOf, printShares, printTimes, printTraces } = require('./tables');
const { visit } = require('./visit');
const { drawWaterfalls } = require('./waterfall');

function readFlags() {
  const text = { type: 'string' };
  const options = { app: text, side: text, link: text, route: text, rounds: text, against: text };
  const { values: flags } = parseArgs({ strict: false, options: { ...options, waterfall: text } });
  return {
    variants: chosen(flags, 'app', VARIANT_NAMES).map((name) => chosenRoutes(flags, name)),
    sides: chosenSides(flags),
    links: chosen(flags, 'link', Object.keys(LINKS)).map((name) => LINKS[name]),
    rounds: roundsOf(flags, flags.trace ? 1 : 3),
    repeat: flags.repeat,
    trace: flags.trace,
    waterfall: flags.waterfall,
    buildOnly: flags['build-only'],
  };
}

function chosenRoutes(flags, name) {
  const variant = loadVariant(name);
  const urls = chosen(
    flags,
    'route',
    variant.routes.map(({ url }) => url),
  );
  return { ...variant, routes: variant.routes.filter(({ url }) => urls.includes(url)) };
}

/** The baseline always runs, as each share is of its time in the same run. */
function chosenSides(flags) {
  const against = flags.against && path.resolve(String(flags.against));
  if (against && !fs.existsSync(path.join(against, 'lib/plugin/index.js'))) {
    exitWith(`${against} holds no compiled plugin. Run "npm ci" in a checkout, and name that.`);
  }
  const sides = sidesWith(against);
  const known = Object.keys(sides);
  const byDefault = known.filter((name) => !sides[name].isOptional);
  const needed = flags.waterfall ? ['baseline', 'plain'] : ['baseline'];
  return [...new Set([...needed, ...chosen(flags, 'side', known, byDefault)])]
    .map((name) => ({ name, ...sides[name] }))
    .filter(canRun);
}

function canRun({ label, checkout, serve }) {
  const missing = serve?.length > 0 ? missingFlags(checkout, serve) : [];
  if (missing.length === 0) return true;
  console.log(`\n**Not measured: ${label}.** The command has no ${missing.join(' or ')} flag.`);
  return false;
}

async function measure(browser, variant, { sides, links, rounds, repeat, trace }) {
  const hosts = new Map();
  const byLink = [];
  const visitTo = (side, route, options) =>
    visit({ browser, app: variant.original, host: hosts.get(side), route, ...options }).catch(
      (cause) => Promise.reject(new Error(`${variant.name}, ${side.label}: failed.`, { cause })),
    );

  try {
    for (const side of sides) {
      const { dist } = jobFor(variant, side);
      const host = side.serve ? h2splitServe(dist, side.checkout, side.serve) : plainHost(dist);
      hosts.set(side, await host);
    }
    // Visits that do not count warm up the browser, and whatever a server keeps for a route.
    await visitTo(sides[0], variant.routes[0], { speed: NO_DELAY });
    for (const side of sides.filter(({ serve }) => serve)) {
      for (const route of variant.routes) await visitTo(side, route, { speed: NO_DELAY });
    }

    for (const link of links) {
      const results = sides.map((side) => ({ ...side, visits: variant.routes.map(() => []) }));
      for (let round = 0; round < rounds; round++) {
        console.error(`${variant.name} at ${link.label}: round ${round + 1} of ${rounds}`);
        for (const [index, route] of variant.routes.entries()) {
          // Another side goes first each time, so that none gains by its place.
          for (const turn of sides.keys()) {
            const at = (turn + round + index) % sides.length;
            results[at].visits[index].push(
              await visitTo(sides[at], route, { speed: link, repeat }),
            );
          }
        }
      }
      if (trace) printTraces({ variant, link, sides: results });
      byLink.push(printTimes({ variant, link, sides: results }));
    }
  } finally {
    hosts.forEach((host) => host.close());
  }
  return byLink;
}

/** Draws the round whose time is the median. */
function writeWaterfall(file, { variant, link, rows }) {
  const visits = ['Without the plugin', 'With the plugin, on the same host'].map((title, at) => {
    const rounds = rows[at].visits[0].map(({ first }) => first).sort((a, b) => a.ms - b.ms);
    const middle = rounds[rounds.length >> 1];
    return { title, dist: jobFor(variant, rows[at]).dist, ms: middle.ms, code: codeOf(middle) };
  });
  fs.writeFileSync(file, drawWaterfalls(visits, `App: ${variant.name}. Link: ${link.label}.`));
}

async function main() {
  const settings = readFlags();
  const { variants, sides } = settings;
  const sidesOf = ({ name }) => sides.filter(({ notFor }) => notFor !== name);
  await buildMissing(
    variants.flatMap((variant) => sidesOf(variant).map((side) => jobFor(variant, side))),
  );
  if (settings.buildOnly) return;

  const results = [];
  const start = performance.now();
  const browser = await launchChromium(await testCertificate());
  try {
    for (const variant of variants) {
      results.push(...(await measure(browser, variant, { ...settings, sides: sidesOf(variant) })));
    }
  } finally {
    await browser.close();
  }
  if (results.length > 1) printShares(results);
  if (settings.waterfall) writeWaterfall(settings.waterfall, results[0]);
  console.error(`The visits took ${Math.round((performance.now() - start) / 1000)} s.`);
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
