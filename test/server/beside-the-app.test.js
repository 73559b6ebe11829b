const { randomBytes } = require('node:crypto');
const zlib = require('node:zlib');
const compression = require('compression');
const cookieSession = require('cookie-session');
const expressSession = require('express-session');
const fastify = require('fastify');
const http2Express = require('http2-express');
const Koa = require('koa');
const koaCompress = require('koa-compress');
const { createSession } = require('koa-session');
const { pushMiddleware } = require('../../lib/server');
const { NAVIGATION, get, getHttp1, hinted } = require('../support/http-client');
const { listen, listenHttp1, listenHttp2 } = require('../support/listen');
const { APP, createOutput, filler, page } = require('../support/output-folder');

const ROWS = randomBytes(4.5e6).toString('hex');
const PAGE = filler('index.html');
const dist = createOutput({ ...APP, unlisted: { 'rows.csv': ROWS } });
const site = (manifest = dist) => pushMiddleware({ manifest, serve: 'site' });
const session = () => expressSession({ secret: 'test', resave: false, saveUninitialized: true });

const PROTOCOLS = [
  ['HTTP/1.1', { express: (express) => express(), start: listenHttp1, ask: getHttp1 }],
  ['HTTP/2', { express: http2Express, start: listenHttp2, ask: get }],
];

describe.each(PROTOCOLS)('over %s', (_, { express, start, ask }) => {
  const inExpress = (...chain) => start(express(require('express')).use(...chain));
  function inKoa(build) {
    const app = Object.assign(new Koa(), { keys: ['test'] });
    for (const step of build(app)) app.use(step);
    return start(app.callback());
  }

  test.each([
    ['express-session', () => inExpress(session(), site())],
    [
      'cookie-session',
      () =>
        inExpress(
          cookieSession({ secret: 'test' }),
          (request, response, next) => ((request.session.seen = true), next()),
          site(),
        ),
    ],
    [
      'koa-session',
      () =>
        inKoa((app) => [
          createSession({}, app),
          (context, next) => ((context.session.seen = true), next()),
          site().koa,
        ]),
    ],
  ])('the cookie of %s goes out, and keeps shared caches away', async (_, open) => {
    const server = await open();
    for (const [url, text, policy] of [
      ['/main.1a.js', filler('main.1a.js'), 'private, max-age=31536000, immutable'],
      ['/', PAGE, 'private, no-cache'],
      ['/blog/first', PAGE, 'private, no-cache'],
    ]) {
      expect(await ask(server, url, NAVIGATION)).toMatchObject({
        text,
        headers: { 'set-cookie': expect.any(Array), 'cache-control': policy },
      });
    }
  });

  test.each([
    ['private', 'private, max-age=31536000, immutable'],
    ['max-age=5, Private', 'max-age=5, Private'],
    ['no-store', 'no-store'],
  ])('a file that the app marked "%s" is "%s"', async (marked, policy) => {
    const mark = (request, response, next) => (response.set('Cache-Control', marked), next());
    const server = await inExpress(mark, site());
    expect((await ask(server, '/main.1a.js')).headers['cache-control']).toBe(policy);
  });

  test("express-session works for the app's own routes", async () => {
    const app = express(require('express')).use(session(), pushMiddleware({ manifest: dist }));
    const server = await start(app.get('/', (request, response) => response.send('home')));
    expect((await ask(server, '/')).text).toBe('home');
    expect((await ask(server, '/unknown')).status).toBe(404);
  });

  test.each([
    ['compression', () => inExpress(compression({ level: 1 }), site())],
    ['koa-compress', () => inKoa(() => [koaCompress({ gzip: { level: 1 } }), site().koa])],
  ])('%s encodes each file once, and no listener piles up', async (_, open) => {
    const server = await open();
    const listening = jest.spyOn(zlib.Gzip.prototype, 'on');
    for (const [url, text] of [
      ['/rows.csv', ROWS],
      ['/main.1a.js', filler('main.1a.js')],
      ['/blog/first', PAGE],
    ]) {
      const { body } = await ask(server, url, { 'accept-encoding': 'gzip' });
      expect(`${zlib.gunzipSync(body)}` === text).toBe(true);
    }
    const counts = listening.mock.contexts.map((gzip) => gzip.listenerCount('drain'));
    listening.mockRestore();
    expect(Math.max(...counts)).toBeLessThan(3);
  });

  test('Koa sends ranges, heads and 304s', async () => {
    const server = await inKoa(() => [site().koa]);
    const { text, headers } = await ask(server, '/rows.csv', { range: 'bytes=5-9' });
    expect([text, headers['content-length']]).toEqual([ROWS.slice(5, 10), '5']);
    expect((await ask(server, '/rows.csv', { 'if-none-match': headers.etag })).status).toBe(304);
    const head = await getHttp1(server, '/rows.csv', {}, 'HEAD');
    expect([head.text, head.headers['content-length']]).toEqual(['', `${ROWS.length}`]);
  });

  test.each(['express', 'express4'])(
    'in %s the fallback has the headers of later middleware, and none of the 404',
    async (name) => {
      const policy = "script-src 'self'";
      const app = express(require(name)).use(site(), compression(), session());
      app.use(
        (request, response, next) => (response.set('Content-Security-Policy', policy), next()),
      );
      const { status, text, headers } = await ask(await start(app), '/unknown', NAVIGATION);
      expect([status, text, hinted(headers)]).toEqual([200, PAGE, ['/main.1a.js']]);
      expect(headers).toMatchObject({
        'content-security-policy': policy,
        'content-type': 'text/html; charset=utf-8',
        'set-cookie': [expect.stringMatching(/^connect.sid/)],
        'cache-control': 'private, no-cache',
      });
    },
  );
});

describe("with serve: 'site'", () => {
  const OWN = { '/api/export': 200, '/blog/feed': 200, '/auth/callback': 302, '/api/gone': 404 };
  const withExpress = (name, last) => (push) => {
    const app = require(name)().use(push);
    for (const [url, status] of Object.entries(OWN)) {
      app.get(url, (request, response) => setImmediate(() => response.status(status).send('own')));
    }
    return listenHttp1(last ? app.use(last) : app);
  };
  const APPS = {
    'Express 4': withExpress('express4'),
    'Express 5': withExpress('express'),
    'Express with a last handler': withExpress('express', (request, response) =>
      response.status(404).json({}),
    ),
    Koa(push) {
      const app = new Koa().use(push.koa).use((context) => {
        if (OWN[context.path]) Object.assign(context, { status: OWN[context.path], body: 'own' });
      });
      return listenHttp1(app.callback());
    },
    async Fastify(push) {
      const app = fastify().addHook('onRequest', push.fastify);
      for (const [url, status] of Object.entries(OWN)) {
        app.get(url, (request, reply) => void reply.code(status).send('own'));
      }
      await app.ready();
      return listen(app.server);
    },
  };

  test.each(Object.keys(APPS))('the later routes of %s get their navigations', async (name) => {
    const catchAll = createOutput({ ...APP, routes: [page('/'), page('/*')] });
    for (const manifest of [dist, catchAll]) {
      const server = await APPS[name](site(manifest));
      for (const [url, status] of Object.entries(OWN)) {
        const answer = await getHttp1(server, url, NAVIGATION);
        expect([url, answer.status, answer.text]).toEqual([url, status, 'own']);
        expect(answer.headers.link).toBeUndefined();
      }
      for (const url of ['/', '/blog/first', '/unknown']) {
        const answer = await getHttp1(server, url, NAVIGATION);
        expect([answer.status, answer.text]).toEqual([200, PAGE]);
        expect(hinted(answer.headers)).toContain('/main.1a.js');
      }
    }
  });

  test("a route that ends like one of the build's files stays the app's", async () => {
    const app = require('express')().use(site(createOutput({ ...APP, publicPath: 'auto' })));
    const server = await listenHttp1(
      app.get('/api/worker.js', (_, response) => response.send('own')),
    );
    expect((await getHttp1(server, '/api/worker.js')).text).toBe('own');
    expect((await getHttp1(server, '/blog/worker.js')).headers.location).toBe('/worker.js');
  });

  test("a plain handler's 404 gives way to the page, status text and all", async () => {
    const push = site();
    const server = await listenHttp1((request, response) =>
      push(request, response, () => response.writeHead(404, 'Nope').end('nothing')),
    );
    const answer = await fetch(`${server.origin}/blog/first`);
    expect([answer.statusText, await answer.text()]).toEqual(['OK', PAGE]);
  });
});
