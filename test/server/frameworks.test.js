const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const fastify = require('fastify');
const http2Express = require('http2-express');
const Koa = require('koa');
const { pushMiddleware } = require('../../lib/server');
const { NAVIGATION, get, getHttp1, hinted, pushed } = require('../support/http-client');
const { listen, listenHttp1, listenHttp2 } = require('../support/listen');
const { APP, createOutput, filler, page } = require('../support/output-folder');
const { ROOT, createProject } = require('../support/project');
const { testCertificate } = require('../support/servers');

const MAIN = ['/main.2b.css', '/main.1a.js'];
const OWN_LINK = '</terms>; rel=license';
const dist = createOutput(APP);

const withExpress = (express) => (push, secure) => {
  const app = secure ? http2Express(express) : express();
  app.use((request, response, next) => (response.set('x-earlier', 'yes'), next()));
  app.use(push);
  app.get('/users/:name', (request, response) => {
    response.set('link', OWN_LINK).send(push.tags(request).scripts);
  });
  return (secure ? listenHttp2 : listenHttp1)(app);
};

const FRAMEWORKS = {
  'Express 4': withExpress(require('express4')),
  'Express 5': withExpress(require('express')),
  Koa(push, secure) {
    const app = new Koa();
    app.use((context, next) => (context.set('x-earlier', 'yes'), next()));
    app.use(push.koa);
    app.use((context) => {
      if (!context.path.startsWith('/users/')) return;
      context.set('link', OWN_LINK);
      context.body = push.tags(context.req).scripts;
    });
    return (secure ? listenHttp2 : listenHttp1)(app.callback());
  },
  async Fastify(push, secure) {
    const { cert, key } = await testCertificate();
    const app = fastify(secure ? { http2: true, https: { cert, key, allowHTTP1: true } } : {});
    app.addHook('onRequest', async (request, reply) => void reply.header('x-earlier', 'yes'));
    app.addHook('onRequest', push.fastify);
    app.get('/users/:name', (request, reply) => {
      reply.header('link', OWN_LINK).send(push.tags(request.raw).scripts);
    });
    await app.ready();
    return listen(app.server);
  },
};

describe.each(Object.keys(FRAMEWORKS))('%s', (name) => {
  test.each([
    ['HTTP/1.1', false],
    ['HTTP/2', true],
  ])(
    'over %s hints pages, and sends files with the headers of earlier middleware',
    async (_, secure) => {
      const server = await FRAMEWORKS[name](pushMiddleware({ manifest: dist }), secure);
      const ask = (url) =>
        secure ? get(server, url, NAVIGATION, { push: true }) : getHttp1(server, url);

      const answer = await ask('/users/jane');
      expect(answer.text).toBe('<script defer src="/main.1a.js"></script>');
      expect([hinted(answer.headers), answer.headers['x-earlier']]).toEqual([
        ['/terms', ...MAIN],
        'yes',
      ]);
      if (secure) expect([pushed(answer), answer.early.map(hinted)]).toEqual([MAIN, [MAIN]]);

      const file = await ask('/main.1a.js');
      expect([file.status, file.text, file.headers['x-earlier']]).toEqual([
        200,
        filler('main.1a.js'),
        'yes',
      ]);
      expect((await ask('/gone.js')).status).toBe(404);
    },
  );
});

test.each([
  ['is the base of a site', { publicPath: 'auto' }, '/app', '/app/users/a', '/app/'],
  [
    'may be part of the routes',
    { publicPath: 'auto', routes: [page('/app/:id')] },
    '/app',
    '/app/a',
    '/app/',
  ],
  ['may vary', { publicPath: 'auto' }, '/:tenant', '/acme/users/a', '/acme/'],
  ['may pick some of the routes', {}, '/users', '/users/a', '/'],
])('a mount in Express %s', async (_, changes, mount, url, prefix) => {
  const push = pushMiddleware({ manifest: createOutput({ ...APP, ...changes }) });
  const app = require('express')().use(mount, push);
  app.use((request, response) => response.send(push.tags(request).styles));
  const { headers, text } = await getHttp1(await listenHttp1(app), url);
  expect(hinted(headers)).toEqual([`${prefix}main.2b.css`, `${prefix}main.1a.js`]);
  expect(text).toContain(`"${prefix}main.2b.css"`);
});

test('the types fit each framework', () => {
  const dir = createProject({
    'app.ts': `
      import http from 'node:http';
      import http2 from 'node:http2';
      import express from 'express';
      import fastify from 'fastify';
      import Koa from 'koa';
      import { createServer, loadManifest, pushMiddleware } from 'h2-split-webpack-plugin/server';

      const push = pushMiddleware({ manifest: loadManifest('dist') });
      http.createServer((req, res) => push(req, res, () => res.end(push.tags(req).styles)));
      http2.createServer((req, res) => push(req, res, () => res.end(push.tags('/').scripts)));
      express().use(push).use('/app', push).get('/', (req, res) => res.send(push.tags(req)));
      new Koa().use(push.koa);
      fastify().addHook('onRequest', push.fastify);
      fastify({ http2: true }).addHook('onRequest', push.fastify);
      createServer({ dir: 'dist' }).listen(8443);
      // @ts-expect-error
      pushMiddleware({ manifest: 'dist', earlyHints: 'always' });`,
  });
  const flags = [
    '--ignoreConfig',
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'node16',
    '--types',
    'node',
  ];
  const tsc = require.resolve('typescript/bin/tsc');
  expect(
    execFileSync(process.execPath, [tsc, ...flags, 'app.ts'], { cwd: dir, encoding: 'utf8' }),
  ).toBe('');
});

test('the entry loads no build tool, and its types name no framework', () => {
  const script = `require('h2-split-webpack-plugin/server'); console.log(Object.keys(require.cache).join('\\n'))`;
  const loaded = execFileSync(process.execPath, ['-e', script], { cwd: ROOT, encoding: 'utf8' });
  expect([...new Set(loaded.match(/(?<=node_modules\/)[^/]+/g))].sort()).toEqual([
    'mrmime',
    'range-parser',
  ]);

  const types = fs
    .readdirSync(path.join(ROOT, 'lib/server'), { recursive: true })
    .filter((file) => file.endsWith('.d.ts'))
    .map((file) => fs.readFileSync(path.join(ROOT, 'lib/server', file), 'utf8'));
  expect(types.join('').match(/from '(?!\.|node:).*'/g)).toBeNull();
});
