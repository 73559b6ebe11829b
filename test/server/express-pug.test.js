const path = require('node:path');
const { createApp } = require('../../fixtures/express-pug/app');
const config = require('../../fixtures/express-pug/webpack.config');
const { launchChromium } = require('../support/browser');
const { build } = require('../support/build');
const { eventually } = require('../support/http-client');
const { closeAfterTest, listenWithLatency } = require('../support/listen');
const { createProject } = require('../support/project');

test('the admin bundle loads on the 103 while the handler works, and runs under a nonce', async () => {
  const output = { ...config.output, path: path.join(createProject(), 'dist') };
  const { dist, manifest } = await build(config.context, {
    ...config,
    output,
    optimization: { minimize: false },
  });
  const urlsOf = (route) =>
    manifest.routes
      .find(({ path }) => path === route)
      .assets.map((name) => manifest.assets[name].url);

  const requests = [];
  const app = createApp({
    manifest: dist,
    async loadOrders() {
      await eventually(() => expect(requests).toEqual(expect.arrayContaining(urlsOf('/admin/*'))));
      return ['kale', 'leek'];
    },
  });
  const { origin, cert } = await listenWithLatency((request, response) => {
    requests.push(request.url);
    app(request, response);
  });
  const browser = closeAfterTest(await launchChromium({ cert }));

  for (const [url, route, text] of [
    ['/admin', '/admin/*', '2 open orders'],
    ['/', '/', 'Welcome'],
  ]) {
    requests.length = 0;
    const page = await browser.newPage();
    const complaints = [];
    page.on(
      'console',
      (message) => ['warning', 'error'].includes(message.type()) && complaints.push(message.text()),
    );
    await page.goto(origin + url);
    await page.getByText(text).waitFor();

    expect(await page.$eval('h1', (title) => getComputedStyle(title).color)).toBe('rgb(0, 100, 0)');
    expect(await page.locator('script[src]:not([integrity])').count()).toBe(0);
    expect(requests.sort()).toEqual([url, ...urlsOf(route)].sort());
    expect(complaints).toEqual([]);
  }
});
