const fc = require('fast-check');
const { pushMiddleware } = require('../../lib/server');
const { launchChromium } = require('../support/browser');
const { openInFirefox } = require('../support/firefox');
const { NAVIGATION, ask, connect, eventually, get, hinted } = require('../support/http-client');
const { closeAfterTest, listenHttp2, listenWithLatency } = require('../support/listen');
const { createOutput } = require('../support/output-folder');

const route = (path, fields) => ({ path, assets: ['main.1a.js'], ...fields });
const SITE = {
  routes: [
    route('/orders/:id', { data: ['/api/orders/:id'], preconnect: ['https://img.example.com/'] }),
    route('/:lang?/search/:text', { data: ['/api/search?q=:text', '/api/words/:lang'] }),
    route('/report/:id', { data: ['/api/orders/:id'] }),
  ],
  assets: {
    'main.1a.js': {
      content: `fetch('/api/orders/7').then((it) => it.text()).then((it) => fetch('/done?' + it));`,
    },
  },
};

async function startSite(options) {
  const push = pushMiddleware({ manifest: createOutput(SITE), ...options });
  const server = await listenHttp2((request, response) =>
    push(request, response, () => response.end()),
  );
  return { ...server, push };
}

test("the hints and the tags name a route's origins and data", async () => {
  const site = await startSite();
  const { early, headers } = await get(site, '/orders/7?tab=1', NAVIGATION);
  const links = [
    '<https://img.example.com>; rel=preconnect',
    '</main.1a.js>; rel=preload; as=script',
    '</api/orders/7>; rel=preload; as=fetch; crossorigin',
  ];
  expect(headers.link).toBe(links.join(', '));
  expect(early[0].link).toBe(links.join(', '));
  expect(site.push.tags('/orders/7').scripts).toBe(
    '<link rel="preconnect" href="https://img.example.com">' +
      '<link rel="preload" as="fetch" href="/api/orders/7" crossorigin>' +
      '<script defer src="/main.1a.js"></script>',
  );
});

test.each([
  ['/app/orders/a%2Fb', ['/api/orders/a%2Fb']],
  ['/app/ORDERS/%C5%BC/', ['/api/orders/%C5%BC']],
  ['/app/orders/x%3E,%3C%2F%2Fother.test%3E', ['/api/orders/x%3E%2C%3C%2F%2Fother.test%3E']],
  ['/app/orders/a%0D%0Ab', ['/api/orders/a%0D%0Ab']],
  ['/app/orders/%252e%252e', ['/api/orders/%252e%252e']],
  ['/app/search/a&b=c', ['/api/search?q=a%26b%3Dc']],
  ['/app/pl/search/a', ['/api/search?q=a', '/api/words/pl']],
  [`/app/orders/${'9'.repeat(4000)}`, []],
])('URL %# asks for its data with each parameter as one segment', async (path, data) => {
  const { headers } = await get(await startSite({ base: '/app' }), path, NAVIGATION);
  expect(hinted(headers).filter((url) => url.startsWith('/'))).toEqual([
    '/app/main.1a.js',
    ...data,
  ]);
});

test('whatever a URL holds stays one segment of one hint', async () => {
  const session = closeAfterTest(connect(await startSite()));
  const unit = fc.constantFrom(...'/\\<>,;"\' \r\n?#%:@aé');
  const property = fc.asyncProperty(fc.string({ unit, minLength: 1 }), async (id) => {
    const { headers } = await ask(session, `/report/${encodeURIComponent(id)}`, NAVIGATION);
    expect(hinted(headers)).toEqual(['/main.1a.js', `/api/orders/${encodeURIComponent(id)}`]);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

const BROWSERS = {
  async Chromium(url, cert) {
    const browser = closeAfterTest(await launchChromium({ cert }));
    await (await browser.newPage()).goto(url, { waitUntil: 'commit' });
  },
  Firefox: (url, cert) => closeAfterTest(openInFirefox(url, cert)),
};

test.each(Object.keys(BROWSERS))(
  '%s asks for no-store data before the script has come, and only once',
  async (name) => {
    const push = pushMiddleware({ manifest: createOutput(SITE) });
    const requests = [];
    const server = await listenWithLatency(async (request, response) => {
      const { url } = request;
      requests.push(url);
      if (url.startsWith('/api/')) {
        return response.writeHead(200, { 'cache-control': 'no-store' }).end('seven');
      }
      if (url.endsWith('.js')) await eventually(() => expect(requests).toContain('/api/orders/7'));
      push(request, response, async () => {
        if (url !== '/report/7') return response.end();
        // The browser has acted on the 103 by the time that the page comes.
        await eventually(() => expect(requests).toContain('/main.1a.js'));
        response.setHeader('content-type', 'text/html');
        response.end(`<!doctype html>${push.tags(request).scripts}`);
      });
    });
    await BROWSERS[name](`${server.origin}/report/7`, server.cert);
    await eventually(() => expect(requests).toContain('/done?seven'));
    expect(requests.filter((url) => url.startsWith('/api/'))).toEqual(['/api/orders/7']);
  },
);
