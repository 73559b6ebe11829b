const { pathToFileURL } = require('node:url');
const { launchChromium } = require('./browser');
const { testCertificate } = require('./servers');

/** `open` shows a report offline. Any error, log line or request fails the test. */
function reportBrowser() {
  let browser, page, problems;

  beforeAll(async () => (browser = await launchChromium(await testCertificate())));
  afterAll(() => browser.close());
  afterEach(async () => {
    await page?.close();
    expect(problems ?? []).toEqual([]);
  });

  async function open(file, options) {
    page = await browser.newPage({ offline: true, ...options });
    problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => problems.push(message.text()));
    page.on('request', (request) => request.isNavigationRequest() || problems.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    return page;
  }

  return { open, newPage: async () => (page = await browser.newPage()) };
}

module.exports = { reportBrowser };
