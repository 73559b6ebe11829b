const { execFileSync, spawn } = require('node:child_process');
const path = require('node:path');
const zlib = require('node:zlib');
const express = require('express');
const { createServer, pushMiddleware } = require('../../../lib/server');
const {
  NAVIGATION,
  eventually,
  get,
  getHttp1,
  hinted,
  pushed,
} = require('../../support/http-client');
const { firstMatch } = require('../../support/output');
const { closeAfterTest, listenHttp1, listenHttp2 } = require('../../support/listen');
const { createOutput, sha256 } = require('../../support/output-folder');
const { ROOT, writeFiles } = require('../../support/project');
const { startServer } = require('../../support/servers');

const TAGS = '<link rel="stylesheet" href="/main.2b.css"><script defer src="/main.1a.js"></script>';
const CODE = { main: 'startApp();', post: '(self.chunks = self.chunks || []).push([[1], {}]);' };
const FILES = ['/main.2b.css', '/main.1a.js', '/post.3c.js'];
const FONT = '/text.5e.woff2';
const RETURNING = { ...NAVIGATION, cookie: 'a=b; h2split-inline=1' };

function output({ head = TAGS, document = 'index.html', ...assets } = {}) {
  const initial = ['main.1a.js', 'main.2b.css'];
  const all = [...initial, 'post.3c.js', 'text.5e.woff2'];
  return createOutput({
    publicPath: '/',
    routes: [{ path: '/blog/:slug', document: document ?? undefined, assets: all, initial }],
    assets: {
      'index.html': { content: `<!doctype html><head>${head}</head><body><p></p></body>` },
      'main.1a.js': { content: CODE.main },
      'main.2b.css': { content: 'p{color:green}' },
      'post.3c.js': { content: CODE.post },
      'text.5e.woff2': {},
      ...assets,
    },
  });
}

const serve = async (dist, options) =>
  closeAfterTest(await startServer('node', dist, { options: { inline: true, ...options } }));

describe('a built page', () => {
  test('holds the files on a first visit, which are neither hinted nor pushed', async () => {
    const first = await get(await serve(output()), '/blog/a', NAVIGATION, { push: true });
    for (const code of [CODE.main, CODE.post, 'p{color:green}']) expect(first.text).toContain(code);
    expect([hinted(first.early[0]), hinted(first.headers), pushed(first)]).toEqual([
      [FONT],
      [FONT],
      [FONT],
    ]);
  });

  test('is private and has no ETag, and its cookie brings the plain page', async () => {
    const server = await serve(output());
    const { headers } = await get(server, '/blog/a', NAVIGATION);
    expect(headers).toMatchObject({
      'cache-control': 'private, no-cache',
      vary: 'Accept-Encoding, Cookie',
    });
    expect(headers.etag).toBeUndefined();

    const cookie = headers['set-cookie'][0].split(';')[0];
    const plain = await get(server, '/blog/b', { ...NAVIGATION, cookie });
    expect(plain.text).toContain(TAGS);
    expect(hinted(plain.headers)).toEqual([...FILES, FONT]);
    const revalidation = { ...NAVIGATION, 'if-none-match': plain.headers.etag };
    expect((await get(server, '/blog/b', revalidation)).status).toBe(304);
  });

  test.each([
    ["a script's fetch", { 'sec-fetch-dest': 'empty' }],
    ["another site's frame", { 'sec-fetch-dest': 'iframe', 'sec-fetch-site': 'cross-site' }],
  ])('is plain for %s', async (_, headers) => {
    expect((await get(await serve(output()), '/blog/a', headers)).text).toContain(TAGS);
  });

  test('is compressed at once, and at the best quality in the background, once', async () => {
    const content = Array.from({ length: 2000 }, (_, n) => `call${(n * n) % 977}(${n});`).join('');
    const server = await serve(output({ 'main.1a.js': { content } }));
    const as = (encoding, url = '/blog/a') =>
      get(server, url, { ...NAVIGATION, 'accept-encoding': encoding });
    const { body } = await as('identity');
    expect(zlib.gunzipSync((await as('gzip')).body).equals(body)).toBe(true);
    expect(zlib.brotliDecompressSync((await as('gzip, br')).body).equals(body)).toBe(true);

    const best = zlib.brotliCompressSync(body).length;
    await eventually(async () => expect((await as('br')).body.length).toBe(best));
    expect((await as('br', '/blog/b')).body.length).toBe(best);
    const head = await getHttp1(
      server,
      '/blog/a',
      { ...NAVIGATION, 'accept-encoding': 'br' },
      'HEAD',
    );
    expect([head.headers['content-length'], head.text]).toEqual([`${best}`, '']);
  });

  test('follows a file that is edited after the build', async () => {
    const dist = output();
    const server = await serve(dist);
    await get(server, '/blog/a', NAVIGATION);
    writeFiles(dist, { 'main.1a.js': 'startEdited();' });
    expect((await get(server, '/blog/a', NAVIGATION)).text).toContain('startEdited();');
  });

  test.each([
    [
      'does not match its integrity',
      { content: CODE.post, integrity: `sha256-${sha256('other')}` },
    ],
    ['is not UTF-8', { content: Buffer.from(`${CODE.post}"\xe9"`, 'latin1') }],
    ['holds a NUL', { content: `${CODE.post}"\0"` }],
    ['is no chunk, and so would run too early', { content: 'runAtOnce();' }],
  ])('hints a file that %s', async (_, asset) => {
    const dist = output({ 'main.1a.js': { content: CODE.main.repeat(20) }, 'post.3c.js': asset });
    const { text, headers } = await get(await serve(dist), '/blog/a', NAVIGATION);
    expect(text).toContain(CODE.main);
    expect(hinted(headers)).toEqual(['/post.3c.js', FONT]);
  });

  test("keeps a tag that has a handler, and drops the page's preload of an inlined file", async () => {
    const style = `<link rel="stylesheet" href="/main.2b.css" media="print" onload="media='all'">`;
    const head = `<link rel="preload" as="script" href="/post.3c.js">${style}<script defer src="main.1a.js"></script>`;
    const { text } = await get(await serve(output({ head })), '/blog/a', NAVIGATION);
    expect(text).toContain(`<head>${style}<script defer src="main.1a.js" nomodule`);
  });

  test('obeys a policy in a meta tag', async () => {
    const head = `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">${TAGS}`;
    const { text, headers } = await get(await serve(output({ head })), '/blog/a', NAVIGATION);
    expect(text).toContain(TAGS);
    expect([hinted(headers), headers['set-cookie']]).toEqual([[...FILES, FONT], undefined]);
  });
});

describe('push.tags()', () => {
  async function serveApp(render, options) {
    const push = pushMiddleware({ manifest: output({ document: null }), inline: true, ...options });
    const tags = (request) => Object.values(push.tags(request)).join('');
    return listenHttp2((request, response) =>
      push(request, response, () => render(response, () => tags(request))),
    );
  }

  test("takes the page out of shared caches, whatever Express's app asks for", async () => {
    const push = pushMiddleware({ manifest: output({ document: null }), inline: true });
    const app = express().use(push, (request, response) => {
      const { scripts } = push.tags(request);
      response.set({ 'cache-control': 'public, s-maxage=60', 'cdn-cache-control': 'max-age=60' });
      response.cookie('own', '1').send(scripts);
    });
    const server = await listenHttp1(app);
    const first = await getHttp1(server, '/blog/a', NAVIGATION);
    const later = await getHttp1(server, '/blog/a', RETURNING);
    expect([first.text.includes(CODE.main), later.text.includes(CODE.main)]).toEqual([true, false]);
    expect(first.headers).toMatchObject({
      'cache-control': 'private, no-cache',
      'cdn-cache-control': 'no-store',
      'set-cookie': [expect.stringMatching(/^own=1/), expect.stringMatching(/^h2split-inline=1/)],
    });
    expect(first.headers.etag).not.toBe(later.headers.etag);
    expect(later.headers['cache-control']).toBe('public, s-maxage=60');
    expect(push.tags('/blog/a').scripts).toBe(later.text);
  });

  test('inlines into a page whose headers have left', async () => {
    const server = await serveApp((response, tags) => response.writeHead(200).end(tags()));
    const { text, headers, early } = await get(server, '/blog/a', NAVIGATION);
    expect(text).toContain(CODE.main);
    expect(headers['cache-control']).toBe('private, no-cache');
    expect([hinted(early[0]), hinted(headers)]).toEqual([[FONT], [FONT]]);
  });

  test('leaves a page that does not call it as it was, with its hints', async () => {
    const server = await serveApp((response) =>
      response.writeHead(200, { 'content-length': 2 }).end('Hi'),
    );
    const { headers } = await get(server, '/blog/a', NAVIGATION);
    expect([headers['cache-control'], headers['set-cookie']]).toEqual([undefined, undefined]);
    expect(hinted(headers)).toEqual([...FILES, FONT]);
  });

  test('warns of a policy that comes too late, and sends the visitor on to the plain page', async () => {
    const onWarning = jest.fn();
    const render = (response, tags) => {
      const html = tags();
      response.writeHead(200, { 'content-security-policy': "default-src 'self'" }).end(html);
    };
    const server = await serveApp(render, { onWarning });
    expect((await get(server, '/blog/a', NAVIGATION)).headers.refresh).toBe('0');
    const next = await get(server, '/blog/a', NAVIGATION);
    expect([next.text, next.headers.refresh]).toEqual([TAGS, undefined]);
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining('Pass the nonce')]]);
  });
});

test('h2split serve --inline inlines', async () => {
  const flags = ['--inline', '--no-tls', '--port', '0'];
  const child = spawn(process.execPath, [path.join(ROOT, 'lib/cli'), 'serve', output(), ...flags]);
  closeAfterTest({ close: () => child.kill() });
  const [origin] = await firstMatch(child, /http:\/\/[\d.:]+/);
  expect((await getHttp1({ origin }, '/blog/a', NAVIGATION)).text).toContain(CODE.main);
});

test('inlining without its cookie is refused', () => {
  expect(() => createServer({ dir: output(), inline: true, cookie: false })).toThrow(
    'Allow the cookie',
  );
});

test('memory stays bounded however many pages are prepared', () => {
  const routes = Array.from({ length: 200 }, (_, n) => ({
    path: `/${n}`,
    document: 'index.html',
    assets: ['main.js', `${n}.js`],
  }));
  const assets = {
    'index.html': { content: '<script defer src="/main.js"></script>' },
    'main.js': { content: `//${'x'.repeat(1e6)}` },
    ...Object.fromEntries(routes.map((_, n) => [`${n}.js`, { content: CODE.post }])),
  };
  const program = `
    const push = require(${JSON.stringify(path.join(ROOT, 'lib/server'))})
      .pushMiddleware({ manifest: process.argv[1], serve: 'site', inline: true });
    const server = require('http').createServer(push).listen(0, '127.0.0.1', async () => {
      let sent = 0;
      for (let n = 0; n < 200; n++) {
        const url = 'http://127.0.0.1:' + server.address().port + '/' + n;
        await new Promise((done) => require('http').get(url, (answer) =>
          answer.on('data', (chunk) => (sent += chunk.length)).on('end', done)));
      }
      gc();
      gc();
      const { heapUsed, external } = process.memoryUsage();
      console.log(JSON.stringify({ sent, held: heapUsed + external }));
      process.exit();
    });`;
  const args = ['--expose-gc', '-e', program, createOutput({ routes, assets })];
  const { sent, held } = JSON.parse(execFileSync(process.execPath, args));
  expect(sent).toBeGreaterThan(200e6);
  expect(held).toBeLessThan(80e6);
});
