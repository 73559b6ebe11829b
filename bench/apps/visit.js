const assert = require('node:assert/strict');

const TIMEOUT_MS = 60_000;
const isCode = (url) => /\.(js|css)$/.test(url);

/** Runs in the page. Resolves to the milliseconds from navigation until the route is in the DOM. */
function whenRendered({ rendered, text }) {
  const isThere = () =>
    [...document.querySelectorAll(rendered)].some(
      (element) => text === undefined || element.textContent.trim() === text,
    );
  return new Promise((resolve) => {
    const check = () => isThere() && (observer.disconnect(), resolve(performance.now()));
    const observer = new MutationObserver(check);
    observer.observe(document, { childList: true, subtree: true });
    check();
  });
}

/** A page with an empty cache, signed in to `app` if it has accounts. Close it when done. */
async function newVisitor(browser, app) {
  const page = await browser.newPage();
  await page.addInitScript(
    (items) => location.origin !== 'null' && Object.assign(localStorage, items),
    app.localStorage ?? {},
  );
  return page;
}

/** Loads a route as a new document, and resolves to the milliseconds until it has rendered. */
function open(page, origin, route) {
  return explainingFailure(page, route, async () => {
    await page.goto(origin + route.url, { waitUntil: 'commit' });
    return page.evaluate(whenRendered, route);
  });
}

/** A first visit, which must render with exactly the scripts and styles that the manifest lists. */
async function visitAsListed({ app, manifest, browser, server }, route) {
  const page = await newVisitor(browser, route.path === '/login' ? {} : app);
  server.clearRequests();
  await open(page, server.origin, route);
  assert.equal(new URL(page.url()).pathname, route.url);
  assert.deepEqual(await page.pageErrors(), []);
  await page.close();

  const fetched = server.requests().filter(({ url }) => isCode(url));
  const { assets } = manifest.routes.find(({ path }) => path === route.path);
  const listed = assets.map((name) => manifest.assets[name].url).filter(isCode);
  assert.deepEqual(fetched.map(({ url }) => url).sort(), listed.sort());
  return { files: fetched.length, bytes: fetched.reduce((sum, it) => sum + Number(it.bytes), 0) };
}

/** Moves to a route within the document that is open, as the Back button would. */
function navigate(page, route) {
  return explainingFailure(page, route, async () => {
    await page.evaluate((url) => {
      history.pushState(null, '', url);
      dispatchEvent(new PopStateEvent('popstate'));
    }, route.url);
    return page.evaluate(whenRendered, route);
  });
}

async function explainingFailure(page, route, action) {
  let timer;
  const timeout = new Promise((_, reject) => {
    timer = setTimeout(reject, TIMEOUT_MS, new Error('It took too long.'));
  });
  try {
    return await Promise.race([action(), timeout]);
  } catch (error) {
    // Routers catch what a page throws, and log it.
    const logged = (await page.consoleMessages()).filter((message) => message.type() === 'error');
    const causes = [error, ...(await page.pageErrors()), ...logged.map((line) => line.text())];
    throw new Error([`${route.url} did not render.`, ...causes].join('\n'), { cause: error });
  } finally {
    clearTimeout(timer);
  }
}

module.exports = { explainingFailure, navigate, newVisitor, open, visitAsListed, whenRendered };
