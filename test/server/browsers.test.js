const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { pushMiddleware } = require('../../lib/server');
const { launchChromium } = require('../support/browser');
const { openInFirefox } = require('../support/firefox');
const { eventually } = require('../support/http-client');
const { closeAfterTest, listenWithLatency } = require('../support/listen');
const { createOutput } = require('../support/output-folder');
const { startServer } = require('../support/servers');

const hash = (name, text) => `${name}-${createHash(name).update(text).digest('base64')}`;
const checked = (content) => ({
  content,
  crossorigin: 'anonymous',
  integrity: `${hash('sha256', content)} ${hash('sha384', content)}`,
});
const FONT = require.resolve('@fontsource-variable/inter/files/inter-latin-wght-normal.woff2');

/** One file for each way in which a page can request one. */
const ASSETS = {
  'plain.1a.css': {
    content: '@font-face{font-family:f;src:url(/text.8b.woff2)}body{font-family:f}',
  },
  'checked.2b.css': checked('p{color:green}'),
  'plain.3c.js': { content: 'ran.push("plain")' },
  'checked.4d.js': checked('ran.push("checked")'),
  'private.5e.js': { content: 'ran.push("private")', crossorigin: 'use-credentials' },
  'module.6f.js': { content: 'ran.push("module")', module: true },
  'both.7a.js': { ...checked('ran.push("both")'), module: true },
  'text.8b.woff2': { content: fs.readFileSync(FONT) },
  'dot.9c.png': {
    content: Buffer.from(
      'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAQAAAC1HAwCAAAAC0lEQVR42mNkYAAAAAYAAjCB0C8AAAAASUVORK5CYII=',
      'base64',
    ),
  },
};
const URLS = Object.keys(ASSETS).map((name) => `/${name}`);
const DONE = '/done.txt?plain,checked,private,module,both';

function site() {
  const route = { path: '/', document: 'index.html', assets: Object.keys(ASSETS) };
  const { tags } = pushMiddleware({ manifest: createOutput({ routes: [route], assets: ASSETS }) });
  const html = `<!doctype html><link rel="icon" href="data:,"><script>
    ran = [];
    onload = () => document.fonts.load('1em f').then(() => fetch('/done.txt?' + ran));
    </script>${tags('/').styles}${tags('/').scripts}<p>Text <img src="/dot.9c.png">`;
  const assets = { ...ASSETS, 'index.html': { content: html } };
  return { html, dist: createOutput({ routes: [route], assets }) };
}

const BROWSERS = {
  async Chromium({ origin, cert }) {
    const browser = closeAfterTest(await launchChromium({ cert }));
    await (await browser.newPage()).goto(origin, { waitUntil: 'commit' });
  },
  Firefox: ({ origin, cert }) => closeAfterTest(openInFirefox(`${origin}/`, cert)),
};

describe.each(Object.keys(BROWSERS))('%s', (name) => {
  test('fetches on the 103 while the page is held back, and each file once', async () => {
    const { dist, html } = site();
    const push = pushMiddleware({ manifest: dist });
    const requests = [];
    const early = URLS.filter((url) => !url.endsWith('.png'));
    const server = await listenWithLatency((request, response) => {
      requests.push(request.url);
      push(request, response, async () => {
        await eventually(() => expect(requests).toEqual(expect.arrayContaining(early)));
        response.writeHead(200, { 'content-type': 'text/html' }).end(html);
      });
    });
    await BROWSERS[name](server);
    await eventually(() => expect(requests).toContain(DONE));
    expect(requests.sort()).toEqual(['/', DONE, ...URLS].sort());
  });

  test("fetches each file once on NGINX's Link header", async () => {
    const server = closeAfterTest(await startServer('nginx', site().dist));
    const requests = () => server.requests().map(({ url }) => url);
    await BROWSERS[name](server);
    await eventually(() => expect(requests()).toContain(DONE));
    expect(requests().sort()).toEqual(['/', DONE, ...URLS].sort());
  });
});
