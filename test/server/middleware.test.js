const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { text: readText } = require('node:stream/consumers');
const { createServer, loadManifest, pushMiddleware } = require('../../lib/server');
const { NAVIGATION, eventually, get, getHttp1, hinted, pushed } = require('../support/http-client');
const { listenHttp1, listenHttp2 } = require('../support/listen');
const { APP, createOutput, filler, page, writeOutput } = require('../support/output-folder');

const MAIN = ['/main.2b.css', '/main.1a.js'];
const dist = createOutput(APP);

function withMiddleware(options = {}, app = (response) => response.end('app')) {
  const push = pushMiddleware({ manifest: dist, ...options });
  return (request, response) => push(request, response, () => app(response));
}

describe('hints', () => {
  test('a navigation gets the pushes, one 103 and the Link header', async () => {
    const answer = await get(await listenHttp2(withMiddleware()), '/users/a', NAVIGATION, {
      push: true,
    });
    expect([answer.text, pushed(answer), hinted(answer.headers)]).toEqual(['app', MAIN, MAIN]);
    expect(answer.early).toMatchObject([{ ':status': 103, link: answer.headers.link }]);
  });

  test('a client that takes no push gets no cookie', async () => {
    const { headers } = await get(await listenHttp2(withMiddleware()), '/users/a', NAVIGATION);
    expect([hinted(headers), headers['set-cookie']]).toEqual([MAIN, undefined]);
  });

  test.each([
    ['a path of no route, despite the fallback', '/other', NAVIGATION],
    ['a fetch', '/users/a', { 'sec-fetch-dest': 'empty' }],
    ['a client that wants JSON', '/users/a', { accept: 'application/json, */*' }],
    ['an image', '/users/a', { 'sec-fetch-dest': 'image' }],
    ['a POST', '/users/a', { ':method': 'POST' }],
    ['a missing file', '/admin/gone.js', {}],
    ['a file that is not listed', '/robots.txt', {}],
    ['a URL that only the app may understand', '/users/caf%E9', NAVIGATION],
  ])('%s goes to the app with none', async (_, url, headers) => {
    const answer = await get(await listenHttp2(withMiddleware()), url, headers, { push: true });
    expect(answer).toMatchObject({ text: 'app', early: [], pushes: [] });
    expect(answer.headers.link).toBeUndefined();
  });

  test.each([
    ['setHeader', (response) => response.setHeader('Link', '</own>'), ['/own']],
    ['a list', (response) => response.setHeader('Link', ['</a>', '</b>']), ['/a', '/b']],
    ['writeHead', (response) => response.writeHead(200, { Link: '</own>' }), ['/own']],
    ['writeHead with pairs', (response) => response.writeHead(200, [['Link', '</own>']]), ['/own']],
    ['writeHead in turn', (response) => response.writeHead(200, ['Link', '</own>']), ['/own']],
    ['a streamed body', (response) => response.write('a'), []],
  ])("they add to the app's own Link: %s", async (_, act, own) => {
    const server = await listenHttp2(
      withMiddleware({}, (response) => (act(response), response.end())),
    );
    for (const client of [get, getHttp1]) {
      expect(hinted((await client(server, '/users/a')).headers)).toEqual([...own, ...MAIN]);
    }
  });

  test("the app's status text and cookies are kept", async () => {
    const head = ['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2'];
    const plain = await listenHttp1(
      withMiddleware({}, (response) => response.writeHead(200, 'Fine', head).end()),
    );
    const answer = await fetch(`${plain.origin}/users/a`);
    expect([answer.statusText, answer.headers.getSetCookie()]).toEqual(['Fine', ['a=1', 'b=2']]);

    const secure = await listenHttp2(
      withMiddleware({}, (response) => response.writeHead(200, head).end()),
    );
    const { headers } = await get(secure, '/users/a', {}, { push: true });
    expect(headers['set-cookie']).toEqual(['a=1', 'b=2', expect.stringMatching(/^h2split=/)]);
  });

  test('the push cookie makes a page private, or stays away from one that is meant for sharing', async () => {
    for (const [policy, expected, hasCookie] of [
      ['no-cache', 'private, no-cache', true],
      ['max-age=60', 'max-age=60', false],
    ]) {
      const app = (response) => response.writeHead(200, { 'cache-control': policy }).end();
      const server = await listenHttp2(withMiddleware({}, app));
      const { headers } = await get(server, '/users/a', {}, { push: true });
      expect([headers['cache-control'], 'set-cookie' in headers]).toEqual([expected, hasCookie]);
    }
  });

  test.each([302, 404, 500])('a %i has no Link', async (status) => {
    const server = await listenHttp2(
      withMiddleware({}, (response) => response.writeHead(status).end()),
    );
    for (const client of [get, getHttp1]) {
      expect((await client(server, '/users/a')).headers.link).toBeUndefined();
    }
  });

  test("they carry the nonce of the page's policy", async () => {
    const policy = { 'Content-Security-Policy': "script-src 'nonce-a+b='" };
    const server = await listenHttp1(
      withMiddleware({}, (response) => response.writeHead(200, policy).end()),
    );
    expect((await getHttp1(server, '/users/a')).headers.link).toContain('as=script; nonce="a+b="');
  });

  test('they stay under the cap, most important first', async () => {
    const { headers, early } = await get(
      await listenHttp2(withMiddleware({ maxLinkBytes: 90 })),
      '/',
    );
    expect([hinted(headers), hinted(early[0])]).toEqual([MAIN, MAIN]);
  });

  test('a 103 over HTTP/1.1 is opt-in, and never goes to HTTP/1.0', async () => {
    expect((await getHttp1(await listenHttp1(withMiddleware()), '/users/a')).early).toEqual([]);

    const server = await listenHttp1(withMiddleware({ earlyHints: 'http/1.1' }));
    const { early, text } = await getHttp1(server, '/users/a');
    expect([early.map(hinted), text]).toEqual([[MAIN], 'app']);

    const socket = net.connect(server.port, '127.0.0.1');
    socket.write('GET /users/a HTTP/1.0\r\n\r\n');
    expect(await readText(socket)).toMatch(/^HTTP\/1.1 200/);
  });

  test('the 103 can be turned off', async () => {
    const { early, headers } = await get(
      await listenHttp2(withMiddleware({ earlyHints: false })),
      '/users/a',
    );
    expect([early, hinted(headers)]).toEqual([[], MAIN]);
  });

  test('a page that has begun is left whole', async () => {
    const handler = withMiddleware({ earlyHints: 'http/1.1' });
    const server = await listenHttp2((request, response) => {
      response.write('begun ');
      handler(request, response);
    });
    for (const client of [get, getHttp1]) {
      expect((await client(server, '/users/a', {})).text).toBe('begun app');
    }
  });

  test('a public path given at start replaces that of the build', async () => {
    const server = await listenHttp1(withMiddleware({ publicPath: 'https://cdn.example.com/v2' }));
    const { headers } = await getHttp1(server, '/users/a');
    expect(hinted(headers)).toEqual(MAIN.map((url) => `https://cdn.example.com/v2${url}`));
  });
});

describe('files', () => {
  test.each([
    ['assets', filler('main.1a.js'), 'app', 'Not Found\n'],
    ['site', filler('main.1a.js'), filler('index.html'), 'Not Found\n'],
    [false, 'app', 'app', 'app'],
  ])('with serve: %j', async (serve, ...texts) => {
    const server = await listenHttp1(withMiddleware({ serve }));
    const urls = ['/main.1a.js', '/index.html', '/push-manifest.json'];
    const answers = await Promise.all(urls.map((url) => getHttp1(server, url)));
    expect(answers.map(({ text }) => text)).toEqual(texts);
  });

  test.each([
    ['gzip;q=1, br;q=0.5', 'gzip'],
    ['*', 'br'],
    ['*, br;q=0', 'gzip'],
    ['identity, br;q=0.5', undefined],
    ['br;q=nonsense', undefined],
  ])('q-values: %s gives %s', async (accepted, encoding) => {
    const server = await listenHttp1(withMiddleware());
    const { headers } = await getHttp1(server, '/main.1a.js', { 'accept-encoding': accepted });
    expect(headers['content-encoding']).toBe(encoding);
  });

  test("an earlier middleware's Vary is kept", async () => {
    const handler = withMiddleware();
    const server = await listenHttp1((request, response) =>
      handler(request, response.setHeader('vary', 'Origin')),
    );
    expect((await getHttp1(server, '/main.1a.js')).headers.vary).toBe('Origin, Accept-Encoding');
  });

  test('a loaded manifest knows its folder, and a plain object only hints', async () => {
    const manifest = loadManifest(dist);
    const loaded = await listenHttp2(withMiddleware({ manifest }));
    expect((await get(loaded, '/main.1a.js')).text).toBe(filler('main.1a.js'));

    const plain = await listenHttp2(withMiddleware({ manifest: { ...manifest } }));
    const answer = await get(plain, '/users/a', {}, { push: true });
    expect([hinted(answer.headers), answer.pushes]).toEqual([MAIN, []]);
  });

  test('a manifest cannot name a file outside its folder', async () => {
    const escaping = createOutput({
      routes: [{ path: '/', document: '../secret.txt', assets: [] }],
      assets: {},
    });
    const server = await listenHttp1(withMiddleware({ manifest: escaping, serve: 'site' }));
    expect((await getHttp1(server, '/')).text).toBe('app');
  });

  test('two instances give one ETag, whatever the dates of their files', async () => {
    const copy = createOutput(APP);
    fs.utimesSync(path.join(copy, 'worker.js'), 1, 1);
    const etagFrom = async (manifest) =>
      (await getHttp1(await listenHttp1(withMiddleware({ manifest })), '/worker.js')).headers.etag;
    expect(await etagFrom(copy)).toBe(await etagFrom(dist));
  });
});

describe('a new release', () => {
  const release = (name) => ({
    routes: [{ ...page('/'), assets: [name] }],
    assets: { [name]: {}, 'index.html': { content: name } },
  });

  test('is picked up, and a broken manifest keeps the last good one', async () => {
    const dir = createOutput(release('a.1.js'));
    const warnings = [];
    const server = await listenHttp1(
      withMiddleware({ manifest: dir, serve: 'site', onWarning: (text) => warnings.push(text) }),
    );
    const visit = async () => {
      const { text, headers } = await getHttp1(server, '/');
      return [text, ...hinted(headers)];
    };
    expect(await visit()).toEqual(['a.1.js', '/a.1.js']);

    writeOutput(dir, release('b.2.js'));
    expect((await getHttp1(server, '/b.2.js')).headers['cache-control']).toMatch('immutable');
    expect(await visit()).toEqual(['b.2.js', '/b.2.js']);

    fs.truncateSync(path.join(dir, 'push-manifest.json'), 30);
    await eventually(async () =>
      expect([await visit(), warnings.length]).toEqual([['b.2.js', '/b.2.js'], 1]),
    );
    await getHttp1(server, '/gone.js');
    expect(warnings).toEqual([expect.stringMatching(/cut short.*last good manifest stays in use/)]);

    writeOutput(dir, release('c.3.js'));
    await eventually(async () => expect(await visit()).toEqual(['c.3.js', '/c.3.js']));
  });

  test('is picked up when a link is swapped', async () => {
    const [first, second] = [createOutput(release('a.1.js')), createOutput(release('b.2.js'))];
    const current = path.join(first, '../current');
    fs.symlinkSync(first, current);
    const server = await listenHttp1(withMiddleware({ manifest: current }));
    expect((await getHttp1(server, '/a.1.js')).text).toBe(filler('a.1.js'));

    fs.rmSync(current);
    fs.symlinkSync(second, current);
    expect((await getHttp1(server, '/b.2.js')).text).toBe(filler('b.2.js'));
  });
});

describe('tags', () => {
  const { tags } = pushMiddleware({
    manifest: createOutput({
      routes: [
        {
          path: '/',
          assets: ['a.js', 'test.js', 'm.js', 'a.css', 'lazy.js', 'a.woff2'],
          initial: ['a.js', 'test.js', 'm.js', 'a.css'],
        },
      ],
      assets: {
        'a.js': {
          url: '/a.js?x=1&y=\'"><',
          integrity: 'sha256-a sha384-b',
          crossorigin: 'anonymous',
        },
        'test.js': { blocking: true },
        'm.js': { module: true },
        'a.css': {},
        'lazy.js': {},
        'a.woff2': {},
      },
    }),
  });

  test('are escaped, with the feature test first and not deferred', () => {
    const nonce = 'nonce="&#34;&#62;"';
    expect(tags('/?a=b', { nonce: '">' })).toEqual({
      styles: `<link rel="stylesheet" href="/a.css" ${nonce}>`,
      scripts:
        `<script src="/test.js" ${nonce}></script>` +
        `<script defer src="/a.js?x=1&#38;y=&#39;%22%3E%3C" crossorigin="anonymous" integrity="sha256-a sha384-b" ${nonce}></script>` +
        `<script type="module" src="/m.js" ${nonce}></script>`,
    });
  });

  test("of a path with no route are the fallback's, or an error", () => {
    expect(pushMiddleware({ manifest: dist }).tags('/other').scripts).toBe(
      '<script defer src="/main.1a.js"></script>',
    );
    expect(() => tags('/other')).toThrow('No route of the manifest matches "/other"');
  });
});

test.each([
  [() => pushMiddleware(), 'pushMiddleware needs a manifest'],
  [() => createServer({}), 'createServer needs a manifest'],
  [() => pushMiddleware({ manifest: dist, earlyhints: true }), 'has no option "earlyhints"'],
  [
    () => pushMiddleware({ manifest: dist, push: 'no' }),
    '"push" of pushMiddleware must be true or false',
  ],
  [() => createServer({ manifest: dist, key: ['secret'] }), /must be PEM text or a path\.$/],
  [() => pushMiddleware({ manifest: dist, base: 'https://example.com' }), 'not a plain path'],
  [() => pushMiddleware({ manifest: dist, publicPath: 'static/' }), 'must start with "/"'],
  [() => pushMiddleware({ manifest: { 'main.js': 'main.1.js' } }), 'is not a manifest of'],
  [() => createServer({ manifest: { ...loadManifest(dist) } }), 'cannot tell where the files'],
  [() => createServer({ dir: dist, cert: 'a.pem' }), 'Give both, or neither'],
])('%s says: %s', (start, message) => {
  expect(start).toThrow(message);
});
