const os = require('node:os');
const { setTimeout: sleep } = require('node:timers/promises');
const { slowLink } = require('../../test/support/slow-link');
const { explainingFailure, whenRendered } = require('../apps/visit');

const MOST_REST_MS = 1000;
// That of the apps with Suspense.
const FALLBACK = { rendered: 'p', text: 'Loading…' };

function cpuTimes() {
  const times = os.cpus().map((cpu) => cpu.times);
  const total = (key) => times.reduce((sum, time) => sum + time[key], 0);
  return { idle: total('idle'), busy: total('user') + total('nice') + total('sys') };
}

/** Closing one tab and opening the next keep the cores busy, and are no part of a visit. */
async function machineRests() {
  for (const start = performance.now(); performance.now() - start < MOST_REST_MS;) {
    const before = cpuTimes();
    await sleep(60);
    const after = cpuTimes();
    if (after.idle - before.idle >= 4 * (after.busy - before.busy)) return true;
  }
  return false;
}

/** Runs in the page, and lists the requests that have ended. */
function requestsOfPage() {
  return ['navigation', 'resource']
    .flatMap((type) => performance.getEntriesByType(type))
    .filter(({ name }) => name.startsWith(location.origin))
    .map((entry) => ({
      path: new URL(entry.name).pathname,
      initiator: entry.initiatorType,
      asked: entry.startTime,
      firstByte: entry.responseStart,
      lastByte: entry.responseEnd,
      bytes: entry.encodedBodySize,
    }));
}

/** Lets the page fetch whatever it fetches when idle. */
async function pageSettles(page, link, { roundTripMs }) {
  await page.waitForLoadState('load');
  await page.evaluate(() => new Promise((done) => requestIdleCallback(done, { timeout: 1000 })));
  do await sleep(roundTripMs + 50);
  while (link.silentMs() < roundTripMs + 50);
}

/** `ms` runs from the start of navigation until the route's content is in the DOM. */
async function openTab(context, port, route, afterRender) {
  const page = await context.newPage();
  // Watching starts with the document, as a quick page renders before it could be asked to.
  await page.addInitScript(`window.renderedAt = (${whenRendered})(${JSON.stringify(route)});`);
  await page.addInitScript(
    `(${whenRendered})(${JSON.stringify(FALLBACK)}).then((ms) => (window.fallbackAt = ms));`,
  );
  const wasRested = await machineRests();
  const ms = await explainingFailure(page, route, async () => {
    await page.goto(`https://127.0.0.1:${port}${route.url}`, { waitUntil: 'commit' });
    return page.evaluate('window.renderedAt');
  });
  await afterRender?.(page);
  const requests = await page.evaluate(requestsOfPage);
  const fallbackMs = await page.evaluate('window.fallbackAt');
  const [error] = await page.pageErrors();
  if (error) throw new Error(`${route.url} rendered, but threw ${error}`);
  await page.close();
  return { ms, fallbackMs, requests, wasRested };
}

/**
 * A `first` visit with an empty cache, and if asked a `repeat` one in a new tab. Each has a new
 * connection, and gives `{ ms, fallbackMs, requests, wasRested }`. `onceSettled` gets the first
 * visit's page when that is idle and the link is silent.
 */
async function visit({ browser, app, host, route, speed, repeat, onceSettled }) {
  const link = await slowLink(host.port, speed);
  const context = await browser.newContext();
  try {
    await context.addInitScript(
      (items) => location.origin !== 'null' && Object.assign(localStorage, items),
      app.localStorage ?? {},
    );
    const first = await openTab(context, link.port, route, async (page) => {
      if (repeat || onceSettled) await pageSettles(page, link, speed);
      await onceSettled?.(page);
    });
    if (!repeat) return { first };
    link.disconnect();
    return { first, repeat: await openTab(context, link.port, route) };
  } finally {
    await context.close();
    link.close();
  }
}

module.exports = { visit };
