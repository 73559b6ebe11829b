const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const zlib = require('node:zlib');
const { NAVIGATION, get, getHttp1, hinted, pushed } = require('../support/http-client');
const { closeAfterTest } = require('../support/listen');
const { nginxVersion } = require('../support/nginx');
const { APP, createOutput, filler, page, sha256 } = require('../support/output-folder');
const { createProject } = require('../support/project');
const { SERVERS, startServer } = require('../support/servers');
const { abilitiesOf } = require('../../lib/hosts/nginx/version');

const IMMUTABLE = 'public, max-age=31536000, immutable';
const MAIN = ['/main.2b.css', '/main.1a.js'];
const PUSHING = SERVERS.filter((kind) => kind === 'node' || abilitiesOf(nginxVersion()).push);

async function serve(kind, description, settings) {
  return closeAfterTest(await startServer(kind, createOutput(description), settings));
}

describe.each(SERVERS)('from %s', (kind) => {
  let server;
  beforeAll(async () => {
    const dist = createOutput(APP);
    fs.symlinkSync('../secret.txt', path.join(dist, 'link.txt'));
    fs.symlinkSync('..', path.join(dist, 'parent'));
    fs.symlinkSync('push-manifest.json', path.join(dist, 'alias.json'));
    server = await startServer(kind, dist);
  });
  afterAll(() => server.close());

  describe('a page', () => {
    test.each([
      ['/', 'index.html', [...MAIN, '/text.5e.woff2', '/logo.6f.png']],
      ['/index.html', 'index.html', [...MAIN, '/text.5e.woff2', '/logo.6f.png']],
      ['/BLOG/first/?page=2', 'index.html', [...MAIN, '/post.3c.js']],
      ['/blog/a%2Fb', 'index.html', [...MAIN, '/post.3c.js']],
      ['/users/jane.doe', 'index.html', MAIN],
      ['/feed.xml', 'index.html', MAIN],
      ['/admin', 'index.html', [...MAIN, '/admin.4d.js']],
      ['/about', 'about.html', ['/main.2b.css']],
      ['/about.html', 'about.html', ['/main.2b.css']],
      ['/no/such/page', 'index.html', ['/main.1a.js']],
      ['/hash', 'index.html', ['/main.1a.js']],
    ])('at %s is %s, for a browser and for curl', async (url, document, urls) => {
      for (const headers of [NAVIGATION, { accept: '*/*' }]) {
        const answer = await get(server, url, headers);
        expect(answer).toMatchObject({ status: 200, text: filler(document) });
        expect(hinted(answer.headers)).toEqual(urls);
        expect(answer.headers).toMatchObject({
          'cache-control': 'no-cache',
          'content-type': 'text/html; charset=utf-8',
        });
      }
    });

    test('is hinted over HTTP/1.1 by Link alone', async () => {
      const answer = await getHttp1(server, '/users/jane', NAVIGATION);
      expect([hinted(answer.headers), answer.early]).toEqual([MAIN, []]);
    });

    test('has no hints when a script fetches it, and then no fallback', async () => {
      const headers = { 'sec-fetch-dest': 'empty' };
      const answer = await get(server, '/', headers, { push: true });
      expect(answer).toMatchObject({ status: 200, early: [], pushes: [] });
      expect(answer.headers.link).toBeUndefined();
      expect((await get(server, '/api/items', headers)).status).toBe(404);
    });

    test('keeps its hints when a service worker passes the navigation on', async () => {
      const headers = { 'sec-fetch-dest': 'empty', 'sec-fetch-mode': 'navigate' };
      expect(hinted((await get(server, '/users/jane', headers)).headers)).toEqual(MAIN);
    });

    test('may be named like a file, if a browser navigates to its route', async () => {
      expect((await get(server, '/users/chart.js', NAVIGATION)).status).toBe(200);
    });

    test('that no route names is the index of its folder', async () => {
      expect((await get(server, '/docs/')).text).toBe('docs');
    });
  });

  describe('a file', () => {
    test.each([
      ['/main.1a.js', 'text/javascript; charset=utf-8', IMMUTABLE],
      ['/main.2b.css', 'text/css; charset=utf-8', IMMUTABLE],
      ['/text.5e.woff2', 'font/woff2', IMMUTABLE],
      ['/old.7a.js', 'text/javascript; charset=utf-8', IMMUTABLE],
      ['/worker.js', 'text/javascript; charset=utf-8', 'no-cache'],
      ['/robots.txt', 'text/plain; charset=utf-8', 'no-cache'],
      ['/empty.txt', 'text/plain; charset=utf-8', 'no-cache'],
      ['/.well-known/security.txt', 'text/plain; charset=utf-8', 'no-cache'],
    ])('at %s is %s', async (url, type, caching) => {
      for (const accepted of ['identity', 'br']) {
        const { headers } = await get(server, url, { ...NAVIGATION, 'accept-encoding': accepted });
        expect(headers).toMatchObject({ 'content-type': type, 'cache-control': caching });
        expect(headers.link).toBeUndefined();
      }
    });

    test.each([
      ['gzip, deflate, br, zstd', 'br'],
      ['gzip', 'gzip'],
      ['BR;q=0.5', 'br'],
      ['br;q=0, gzip', 'gzip'],
      ['br; q=0.000,gzip;q=0', undefined],
      ['brotli, xgzip', undefined],
      ['identity', undefined],
    ])('for Accept-Encoding: %s comes as %s', async (accepted, encoding) => {
      const { headers, body } = await get(server, '/main.1a.js', { 'accept-encoding': accepted });
      const decode = { br: zlib.brotliDecompressSync, gzip: zlib.gunzipSync }[encoding] ?? String;
      expect(headers['content-encoding']).toBe(encoding);
      expect(String(decode(body))).toBe(filler('main.1a.js'));
      expect(headers).toMatchObject({
        vary: 'Accept-Encoding',
        'content-length': `${body.length}`,
      });
    });

    test('has an ETag for each encoding, which gives a 304', async () => {
      const br = { 'accept-encoding': 'br' };
      const { etag } = (await get(server, '/main.1a.js', br)).headers;
      const again = await get(server, '/main.1a.js', { ...br, 'if-none-match': `"x", W/${etag}` });
      expect(again).toMatchObject({ status: 304, text: '' });
      expect(again.headers).toMatchObject({ etag, vary: 'Accept-Encoding' });
      expect((await get(server, '/main.1a.js', { 'if-none-match': etag })).status).toBe(200);
    });

    test('answers HEAD with the head of a GET', async () => {
      const { headers, text } = await get(server, '/worker.js', { ':method': 'HEAD' });
      expect([headers['content-length'], text]).toEqual([`${filler('worker.js').length}`, '']);
    });

    test.each([
      [{ range: 'bytes=3-8', 'accept-encoding': 'br' }, 206, 'worker'],
      [{ range: 'bytes=-3' }, 206, '*/\n'],
      [{ range: 'bytes=0-1,5-6' }, 200, filler('worker.js')],
      [{ range: 'bytes=0-1', 'if-range': '"other"' }, 200, filler('worker.js')],
      [{ range: 'bytes=99999-' }, 416, expect.anything()],
    ])('answers %j with %i', async (headers, status, text) => {
      expect(await get(server, '/worker.js', headers)).toMatchObject({ status, text });
    });
  });

  test.each([
    ['/gone.9f.js', NAVIGATION],
    ['/admin/gone.9f.js', {}],
    ['/blog/gone.css', { accept: 'text/html' }],
    ['/blog/first', { 'sec-fetch-dest': 'script' }],
    ['/admin/avatar', { 'sec-fetch-dest': 'image' }],
    ['/push-manifest.json', {}],
    ['/PUSH-manifest%2Ejson', {}],
    ['/docs/..//push-manifest.json', {}],
    ['/alias.json', {}],
    ['/report.html', NAVIGATION],
    ['/report.html.br', {}],
    ['/.env', NAVIGATION],
    ['/%2eenv', {}],
    ['/docs/.git/config', {}],
    ['/link.txt', {}],
    ['/parent/secret.txt', {}],
    ['/..%5Csecret.txt', {}],
    [`/${'a'.repeat(300)}.js`, {}],
  ])('%s is a 404 that no cache keeps', async (url, headers) => {
    const answer = await get(server, url, headers);
    expect([answer.status, answer.headers['cache-control']]).toEqual([404, 'no-store']);
    expect(answer.headers.link).toBeUndefined();
  });

  test.each([
    ['/../secret.txt', 400],
    ['/%2e%2e%2fsecret.txt', 400],
    ['/blog/%zz', 400],
    ...(kind === 'node' ? [['/blog/%ff', 400]] : []),
    ['/robots.txt%00.js', 400],
    [`/blog/${'a'.repeat(9000)}`, 414],
  ])('malformed URL %# gets its 4xx', async (url, status) => {
    expect((await getHttp1(server, url)).status).toBe(status);
  });

  test('other methods get 405', async () => {
    const { status, headers } = await getHttp1(server, '/', {}, 'POST');
    expect([status, headers.allow]).toEqual([405, 'GET, HEAD']);
  });

  test('the smallest manifest is served', async () => {
    const dist = createProject({
      'index.html': 'page',
      'main.1a2b.js': 'script',
      'push-manifest.json': JSON.stringify({
        version: 1,
        routes: [{ path: '/blog/:slug', document: 'index.html', assets: ['main.1a2b.js'] }],
        assets: { 'main.1a2b.js': { url: '/js/main.1a2b.js', as: 'script', colour: 'red' } },
      }),
    });
    const small = closeAfterTest(await startServer(kind, dist));
    const { text, headers } = await get(small, '/blog/a');
    expect([text, headers.link]).toEqual(['page', '</js/main.1a2b.js>; rel=preload; as=script']);
    expect((await get(small, '/js/main.1a2b.js')).text).toBe('script');
    expect((await get(small, '/other', NAVIGATION)).status).toBe(404);
  });

  test('a root catch-all does not swallow a missing file', async () => {
    const app = await serve(kind, { ...APP, routes: [page('/*'), page('/:slug')] });
    for (const url of ['/gone.js', '/static/gone.js']) {
      expect((await get(app, url, NAVIGATION)).status).toBe(404);
    }
  });

  test('a page that was edited after the build is not sent from its old copies', async () => {
    const dist = createOutput(APP);
    fs.writeFileSync(path.join(dist, 'index.html'), 'edited');
    const app = closeAfterTest(await startServer(kind, dist));
    expect((await get(app, '/', { 'accept-encoding': 'br' })).text).toBe('edited');
  });

  test('a copy that was not deployed gives way to the next best', async () => {
    const dist = createOutput(APP);
    fs.rmSync(path.join(dist, 'main.1a.js.br'));
    const app = closeAfterTest(await startServer(kind, dist));
    const { headers } = await get(app, '/main.1a.js', { 'accept-encoding': 'br, gzip' });
    expect(headers['content-encoding']).toBe('gzip');
  });

  test('any character in a route or a name stays text', async () => {
    const odd = [
      'a"b',
      "it's",
      '$uri',
      '${x}',
      'a;b{}#',
      'back\\t',
      'a b,c',
      '<i>',
      '(c++)',
      '100%',
      'É?',
      'a\r\nb: c',
      'İstanbul',
    ];
    const app = await serve(kind, {
      routes: odd.map((text) => ({
        path: `/${encodeURIComponent(text)}/:id`,
        document: `${text}.html`,
        assets: [`${text}.1a.js`],
      })),
      assets: Object.fromEntries(
        odd.flatMap((text) => [
          [`${text}.html`, {}],
          [`${text}.1a.js`, { successors: `${text}.*.js` }],
        ]),
      ),
    });
    for (const text of odd) {
      const answer = await get(app, `/${encodeURIComponent(text)}/1`, NAVIGATION, { push: true });
      expect(answer.text).toBe(filler(`${text}.html`));
      const [url, ...others] = hinted(answer.headers);
      expect([decodeURIComponent(url), others]).toEqual([`/${text}.1a.js`, []]);
      expect(pushed(answer)).toEqual(PUSHING.includes(kind) ? [url] : []);
      const file = await get(app, url, { 'accept-encoding': 'gzip' });
      expect(`${zlib.gunzipSync(file.body)}`).toBe(filler(`${text}.1a.js`));
      expect(file.headers['cache-control']).toBe(IMMUTABLE);
    }
    expect(app.problems()).toEqual([]);
  });

  describe('placement', () => {
    const base = { options: { base: '/app' }, flags: ['--base', '/app'] };
    const routes = [page('/app/blog/:slug')];

    test.each([
      ['auto under a base', { publicPath: 'auto' }, base, '/app/users/a', '/app/'],
      ['a fixed public path under a base', { publicPath: '/' }, base, '/app/users/a', '/'],
      ['a public path', { publicPath: '/static/' }, {}, '/users/a', '/static/'],
      ['routes that hold the base', { publicPath: '/app/', routes }, {}, '/app/blog/a', '/app/'],
      ['the base given twice', { publicPath: 'auto', routes }, base, '/app/blog/a', '/app/'],
    ])('%s', async (_, changes, settings, url, prefix) => {
      const app = await serve(kind, { ...APP, ...changes }, settings);
      const urls = hinted((await get(app, url)).headers);
      expect(urls).toEqual([`${prefix}main.2b.css`, `${prefix}main.1a.js`]);
      expect((await get(app, urls[1])).text).toBe(filler('main.1a.js'));
      expect((await get(app, `${prefix}push-manifest.json`)).status).toBe(404);
    });

    test('nothing outside the base is a page', async () => {
      const app = await serve(kind, { ...APP, publicPath: 'auto' }, base);
      expect((await get(app, '/app/')).status).toBe(200);
      for (const url of ['/', '/users/a', '/application']) {
        expect((await get(app, url, NAVIGATION)).status).toBe(404);
      }
    });

    test('files on a CDN are hinted, never pushed, and can be pulled', async () => {
      const app = await serve(kind, { ...APP, publicPath: 'https://cdn.example.com/v/' });
      const answer = await get(app, '/users/a', NAVIGATION, { push: true });
      expect(hinted(answer.headers)).toEqual(MAIN.map((url) => `https://cdn.example.com/v${url}`));
      expect([answer.pushes, answer.headers['set-cookie']]).toEqual([[], undefined]);
      expect((await get(app, '/v/main.1a.js')).headers['access-control-allow-origin']).toBe('*');
      expect((await get(app, '/robots.txt')).status).toBe(200);
    });
  });

  describe('deltas', () => {
    const offer = { 'accept-encoding': 'br, dcz', 'available-dictionary': `:${sha256('old')}:` };
    const release = (publicPath) => ({
      publicPath,
      routes: [],
      unlisted: { 'main.1a.js.0f.dcz': 'delta' },
      assets: {
        'main.1a.js': {
          successors: 'main.*.js',
          deltas: [{ file: 'main.1a.js.0f.dcz', dictionary: sha256('old'), size: 5 }],
        },
        '(a) b+c.2b.js': { successors: '(a) b+c.*.js' },
      },
    });
    const from = (site, mode, origin) => ({
      'sec-fetch-site': site,
      'sec-fetch-mode': mode,
      ...(origin && { origin }),
    });

    test('hashed files are offered as dictionaries, and a match gets the delta', async () => {
      const app = await serve(kind, release('/js/'));
      const { text, headers } = await get(app, '/js/main.1a.js', offer);
      expect(text).toBe('delta');
      expect(headers).toMatchObject({
        'content-encoding': 'dcz',
        'content-type': 'text/javascript; charset=utf-8',
        'cache-control': IMMUTABLE,
        'use-as-dictionary': 'match="/js/main.*.js"',
        vary: 'Accept-Encoding, Available-Dictionary',
      });
      expect((await get(app, '/js/(a)%20b+c.2b.js')).headers['use-as-dictionary']).toBe(
        String.raw`match="/js/\\(a\\)%20b\\+c.*.js"`,
      );
    });

    test('every other request gets brotli, with the same Vary', async () => {
      const app = await serve(kind, release('/'));
      for (const [changes, encoding] of [
        [{ 'available-dictionary': `:${sha256('other')}:` }, 'br'],
        [{ 'available-dictionary': `:${sha256('old').toLowerCase()}:` }, 'br'],
        [{ 'available-dictionary': sha256('old') }, 'br'],
        [{ 'accept-encoding': 'br, *' }, 'br'],
        [{ 'accept-encoding': 'br, dcz;q=0' }, 'br'],
        [from('same-origin', 'no-cors'), 'dcz'],
        [from('cross-site', 'navigate'), 'dcz'],
        [from('same-site', 'no-cors'), 'br'],
        [from('cross-site', 'cors', 'https://example.com'), 'br'],
      ]) {
        const { headers } = await get(app, '/main.1a.js', { ...offer, ...changes });
        expect([changes, headers['content-encoding']]).toEqual([changes, encoding]);
        expect(headers.vary).toBe('Accept-Encoding, Available-Dictionary');
      }
    });

    test('another origin gets the delta only where CORS lets it read', async () => {
      const app = await serve(kind, release('https://cdn.example.com/'));
      const encodingFor = async (headers) =>
        (await get(app, '/main.1a.js', { ...offer, ...headers })).headers['content-encoding'];
      expect(await encodingFor(from('cross-site', 'cors', 'https://example.com'))).toBe('dcz');
      expect(await encodingFor(from('cross-site', 'cors'))).toBe('br');
      expect(await encodingFor(from('cross-site', 'no-cors', 'https://example.com'))).toBe('br');
    });
  });
});

describe.each(PUSHING)('push from %s', (kind) => {
  const visit = (server, url, headers) => get(server, url, headers, { push: true });
  const cookieOf = ({ headers }) => headers['set-cookie'][0].split(';')[0];

  test('sends each file as a request for it would get it', async () => {
    const server = await serve(kind, APP);
    const answer = await visit(server, '/blog/a', { 'accept-encoding': 'br' });
    expect(pushed(answer)).toEqual([...MAIN, '/post.3c.js']);
    for (const { promised, headers, body } of answer.pushes) {
      expect(promised['accept-encoding']).toBe('br');
      expect(headers['cache-control']).toBe(IMMUTABLE);
      expect(`${zlib.brotliDecompressSync(body)}`).toBe(filler(promised[':path'].slice(1)));
    }
  });

  test('reaches nghttp, past ten files and with modules', async () => {
    const names = Array.from({ length: 60 }, (_, index) => `part.${index}.js`);
    const server = await serve(kind, {
      routes: [{ path: '/', document: 'index.html', assets: names }],
      assets: { 'index.html': {}, ...Object.fromEntries(names.map((n) => [n, { module: true }])) },
    });
    const { stdout, stderr } = await promisify(execFile)('nghttp', ['-ns', server.origin]);
    const received = [...stdout.matchAll(/\*.* 200 +\S+ \/(\S+)/g)].map(([, name]) => name);
    expect(received.sort()).toEqual(names.sort());
    expect(stderr).not.toMatch('not processed');
    expect(server.problems()).toEqual([]);
  });

  test('leaves out what a returning client holds', async () => {
    const server = await serve(kind, APP);
    const first = await visit(server, '/blog/a');
    expect(first.headers['set-cookie']).toEqual([
      expect.stringMatching(
        /^h2split=[\w-]{12}; Path=\/; Max-Age=604800; HttpOnly; SameSite=Lax; Secure$/,
      ),
    ]);
    const second = await visit(server, '/admin', { cookie: `a=b; ${cookieOf(first)}; c=d` });
    expect(pushed(second)).toEqual(['/admin.4d.js']);
    const third = await visit(server, '/blog/b', { cookie: cookieOf(second) });
    expect([third.pushes, third.headers['set-cookie']]).toEqual([[], undefined]);
    expect(hinted(third.headers)).toHaveLength(3);
  });

  test('keeps the cookie small, whatever the client sends', async () => {
    const server = await serve(kind, APP);
    const answer = await visit(server, '/about', { cookie: `h2split=${'x'.repeat(900)}"<` });
    expect(cookieOf(answer)).toMatch(/^h2split=[\w-]{4}x{252}$/);
  });

  test('sets no cookie where nothing can be pushed', async () => {
    const server = await serve(kind, APP);
    for (const answer of [
      await getHttp1(server, '/'),
      await get(server, '/', { 'user-agent': 'Mozilla/5.0 Chrome/156.0.0.0' }),
      await visit(server, '/', { ':method': 'HEAD' }),
      await visit(server, '/main.1a.js'),
    ]) {
      expect(answer.headers['set-cookie']).toBeUndefined();
    }
  });

  test('can go without the cookie, or be turned off', async () => {
    const bare = await serve(kind, APP, { options: { cookie: false }, flags: ['--no-cookie'] });
    const answer = await visit(bare, '/users/a');
    expect([pushed(answer), answer.headers['set-cookie']]).toEqual([MAIN, undefined]);

    const off = await serve(kind, APP, { options: { push: false }, flags: ['--no-push'] });
    const { pushes, headers } = await visit(off, '/users/a');
    expect([pushes, headers['set-cookie'], hinted(headers)]).toEqual([[], undefined, MAIN]);
  });
});
