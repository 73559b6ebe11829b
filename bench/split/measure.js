// Every side is counted alike: Chromium visits the build, and the server notes what it asks for.
const path = require('node:path');
const { serveStatic } = require('../../test/support/static-server');
const { navigate, newVisitor, open } = require('../apps/visit');
const { describeFile } = require('./sizes');

/** Runs `action` with a function that gives the page, scripts and styles that a visit fetches. */
async function withBuild({ browser, app, side }, action) {
  const dist = path.join(app.context, 'dist');
  await side.build(app, dist);
  const server = await serveStatic(dist, { headers: { 'cache-control': 'no-store' } });
  const page = await newVisitor(browser, app);

  async function filesOfVisit([first, ...rest]) {
    server.requests.length = 0;
    await open(page, server.origin, first);
    for (const route of rest) await navigate(page, route);
    const code = server.requests.filter((url) => /\.(m?js|css)$/.test(url));
    const names = new Set(['index.html', ...code.map((url) => decodeURI(url.slice(1)))]);
    return Promise.all([...names].map((name) => describeFile(dist, name)));
  }

  try {
    return await action(filesOfVisit);
  } finally {
    await page.close();
    server.close();
  }
}

/** The files of a cold visit to each of `routes`, by path, and those of a tour of the whole app. */
function measureVisits(setup, routes) {
  return withBuild(setup, async (filesOfVisit) => {
    const cold = {};
    for (const route of routes) cold[route.path] = await filesOfVisit([route]);
    return { cold, tour: await filesOfVisit(setup.app.routes) };
  });
}

/** The files of a tour after an edit. */
async function measureEdit(setup, kind) {
  const undo = setup.app.edit(kind);
  try {
    return await withBuild(setup, (filesOfVisit) => filesOfVisit(setup.app.routes));
  } finally {
    undo();
  }
}

module.exports = { measureEdit, measureVisits };
