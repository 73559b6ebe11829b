// node bench/run.js navigation [--app demo,...] [--rounds 3]
// A visitor on a settled page rests the pointer on a link, and clicks. Builds are first-visit's.
const { setTimeout: sleep } = require('node:timers/promises');
const { parseArgs } = require('node:util');
const { launchChromium } = require('../../test/support/browser');
const { testCertificate } = require('../../test/support/servers');
const { explainingFailure, whenRendered } = require('../apps/visit');
const { loadVariant } = require('../first-visit/apps');
const { buildMissing, jobFor } = require('../first-visit/builds');
const { plainHost } = require('../first-visit/hosts');
const { LINKS } = require('../first-visit/links');
const { sidesWith } = require('../first-visit/sides');
const { visit } = require('../first-visit/visit');
const { chosen, roundsOf } = require('../flags');
const { mean, median } = require('../split/sizes');
const { printBars, printTable, ratio } = require('../table');

const APPS = ['demo', 'demo-suspense', 'generated', 'generated-suspense'];
const SIDES = [sidesWith().baseline, sidesWith().plain];
const LINK = LINKS[100];
const HOVER_MS = 300;
const BAR = 0.35;
// A small page, and the two with the largest libraries.
const DEMO_TARGETS = ['/moon', '/daylight', '/plan'];

function targetsOf({ original, routes }) {
  if (original.name !== 'demo') return routes;
  return original.routes.filter(({ url }) => DEMO_TARGETS.includes(url));
}

/** Runs in the page. The generated app has no menu, so it gets a link that moves its router. */
function centerOfLink(url) {
  let link = document.querySelector(`a[href="${url}"]`);
  if (!link) {
    link = Object.assign(document.createElement('a'), { href: url, textContent: url });
    link.onclick = (event) => {
      event.preventDefault();
      history.pushState(null, '', url);
      dispatchEvent(new PopStateEvent('popstate'));
    };
    document.body.prepend(link);
  }
  for (const type of ['mouseover', 'click']) {
    link.addEventListener(type, ({ timeStamp }) => (window[`${type}At`] ??= timeStamp));
  }
  const { x, y, width, height } = link.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

/** `{ ms, hoverMs, lateFiles }`, by the page's clock. `ms` runs from the click until the route is in the DOM. */
function hoverAndClick(page, route) {
  return explainingFailure(page, route, async () => {
    const center = await page.evaluate(centerOfLink, route.url);
    await page.evaluate(`void (window.movedAt = (${whenRendered})(${JSON.stringify(route)}))`);
    await Promise.all([page.mouse.move(...center), sleep(HOVER_MS)]);
    await Promise.all([page.mouse.down(), page.mouse.up()]);
    return page.evaluate(async () => ({
      ms: (await window.movedAt) - window.clickAt,
      hoverMs: window.clickAt - window.mouseoverAt,
      lateFiles: performance
        .getEntriesByType('resource')
        .filter((file) => /\.(js|css)$/.test(file.name) && file.responseEnd > window.clickAt)
        .length,
    }));
  });
}

/** For each side, a list of rounds for each target. */
async function measure(browser, variant, rounds) {
  const { original: app } = variant;
  const targets = targetsOf(variant);
  const hosts = await Promise.all(SIDES.map((side) => plainHost(jobFor(variant, side).dist)));
  const clicks = SIDES.map(() => targets.map(() => []));
  try {
    for (let round = 0; round < rounds; round++) {
      console.error(`${variant.name}: round ${round + 1} of ${rounds}`);
      for (const [index, target] of targets.entries()) {
        for (const turn of SIDES.keys()) {
          const at = (turn + round + index) % SIDES.length;
          const onceSettled = async (page) =>
            clicks[at][index].push(await hoverAndClick(page, target));
          const route = app.routes[0];
          await visit({ browser, app, host: hosts[at], route, speed: LINK, onceSettled });
        }
      }
    }
  } finally {
    hosts.forEach((host) => host.close());
  }
  return clicks;
}

function summarize(variant, clicks) {
  const byRoute = clicks.map((side) => side.map((rounds) => median(rounds.map(({ ms }) => ms))));
  const [baseline, ours] = byRoute.map(mean);
  const hoverMs = median(clicks.flat(2).map((click) => click.hoverMs));
  const late = clicks.map((side) => mean(side.flat().map((it) => it.lateFiles)).toFixed(1));
  const each = byRoute.map((times) => times.map(Math.round).join(' / '));
  return {
    row: [
      variant.name,
      baseline,
      ours,
      ratio(ours, baseline, 2),
      hoverMs,
      late.join(' / '),
      ...each,
    ],
    bar: {
      figure: variant.name,
      measured: ratio(ours, baseline),
      bar: `at most ${BAR}×`,
      met: ours <= BAR * baseline,
    },
  };
}

async function main() {
  const text = { type: 'string' };
  const { values: flags } = parseArgs({ strict: false, options: { app: text, rounds: text } });
  const rounds = roundsOf(flags, 3);
  const variants = chosen(flags, 'app', APPS).map(loadVariant);
  await buildMissing(variants.flatMap((variant) => SIDES.map((side) => jobFor(variant, side))));

  const results = [];
  const browser = await launchChromium(await testCertificate());
  try {
    for (const variant of variants) {
      results.push(summarize(variant, await measure(browser, variant, rounds)));
    }
  } finally {
    await browser.close();
  }
  printTable(
    `From click to render, on a plain host at ${LINK.label}`,
    [
      ...['App', 'Baseline, ms', 'Plugin, ms', 'Share', 'Hovered, ms'],
      ...['Files after the click', 'Baseline, each route', 'Plugin, each route'],
    ],
    results.map(({ row }) => row),
  );
  printBars(
    'Bars',
    results.map(({ bar }) => bar),
  );
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
