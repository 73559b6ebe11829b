// A visitor opens the edited route on the first release, and again after one change is deployed.
const fs = require('node:fs');
const path = require('node:path');
const { dictionariesStored } = require('../../test/support/dictionaries');
const { startServer } = require('../../test/support/servers');
const { serveStatic } = require('../../test/support/static-server');
const { newVisitor, open } = require('../apps/visit');
const { bytesOf, describeFile, isScript } = require('../split/sizes');

const routeOf = (app) => app.routes.find((route) => route.path === app.edits.route);

/** The script bytes that our server sends on the second visit. */
async function servedBytes(browser, app, kind, [before, after]) {
  const live = path.join(app.context, 'live');
  fs.rmSync(live, { recursive: true, force: true });
  fs.cpSync(before, live, { recursive: true });
  const server = await startServer(kind, live);
  const page = await newVisitor(browser, app);
  const visit = async (release) => {
    await open(page, server.origin, routeOf(app));
    await dictionariesStored(page, require(path.join(release, 'push-manifest.json')));
  };
  try {
    await visit(before);
    fs.cpSync(after, live, { recursive: true });
    await server.reload();
    server.clearRequests();
    await visit(after);
    return bytesOf(server.requests().filter(({ url }) => /(?<!probe)\.js$/.test(url)));
  } finally {
    await page.close();
    await server.close();
  }
}

/** The scripts that Chromium fetches for the route, with their brotli sizes. */
async function scriptsOfVisit(browser, app, release) {
  const server = await serveStatic(release);
  const page = await newVisitor(browser, app);
  try {
    await open(page, server.origin, routeOf(app));
    const names = new Set(server.requests.map((url) => decodeURI(url.slice(1))));
    const scripts = [...names].filter((name) => isScript({ name }));
    return await Promise.all(scripts.map((name) => describeFile(release, name)));
  } finally {
    await page.close();
    server.close();
  }
}

/** What a second visit costs where every unchanged file is cached, and the others come whole. */
function wholeFileBytes(before, after) {
  return bytesOf(after.filter(({ id }) => !before.some((file) => file.id === id)));
}

module.exports = { scriptsOfVisit, servedBytes, wholeFileBytes };
