const { launchChromium } = require('../../../support/browser');
const { host } = require('./react-app');

/** Returns `visit`, which hosts a build and starts to load `url` in Chromium. */
function useTabs() {
  let browser;
  const open = [];
  beforeAll(async () => (browser = await launchChromium()));
  afterEach(() => Promise.all(open.splice(0).map((it) => it.close())));
  afterAll(() => browser.close());

  return async function visit({ dist }, url, settings) {
    const server = await host(dist, settings);
    const tab = await browser.newPage();
    open.push(tab, server);
    await tab.goto(server.origin + url, { waitUntil: 'commit' });
    return { ...server, tab, log: () => tab.evaluate('self.log ?? []') };
  };
}

module.exports = { useTabs };
