const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const zlib = require('node:zlib');
const { abilitiesOf } = require('../../lib/hosts/nginx/version');
const { pushMiddleware } = require('../../lib/server');
const { h2split } = require('../support/cli');
const { NAVIGATION, get, getHttp1, hinted, pushed } = require('../support/http-client');
const { closeAfterTest, listenHttp1 } = require('../support/listen');
const { generateConfig, nginxVersion, startNginx } = require('../support/nginx');
const { APP, createOutput, filler, page, writeOutput } = require('../support/output-folder');
const { createProject } = require('../support/project');
const { startServer } = require('../support/servers');

const MAIN = ['/main.2b.css', '/main.1a.js'];
const installed = abilitiesOf(nginxVersion());

async function plainNginx(configure) {
  const nginx = closeAfterTest(await startNginx(configure));
  return { ...nginx, origin: `http://127.0.0.1:${nginx.port}` };
}

test.each([
  ['1.18', ['listen 443 ssl http2;', 'http2_push '], ['http2 on', 'early_hints']],
  ['1.25.0', ['listen 443 ssl http2;', 'http2_push '], ['http2 on', 'early_hints']],
  ['1.25.1', ['listen 443 ssl;', 'http2 on;'], ['http2_', 'early_hints', 'h2split=']],
  ['1.28.3', ['http2 on;'], ['http2_', 'early_hints']],
  ['1.29.0', ['http2 on;', 'early_hints $http2;'], ['http2_', 'h2split=']],
])('the config for NGINX %s has only what that version knows', async (version, present, absent) => {
  const flags = ['--nginx-version', version, '--cert', 'c', '--key', 'k', '--proxy', 'http://app'];
  const { stdout } = await h2split(['nginx', createOutput(APP), ...flags]);
  for (const text of present) expect(stdout).toContain(text);
  for (const text of absent) expect(stdout).not.toContain(text);
});

describe('with --proxy', () => {
  async function proxied(handler, description = APP) {
    const dist = createOutput(description);
    const app = await listenHttp1(handler(dist));
    return closeAfterTest(await startServer('nginx', dist, { flags: ['--proxy', app.origin] }));
  }
  const echo = ({ method, url, headers }, response) => {
    response
      .setHeader('link', '</terms>; rel=license')
      .end(JSON.stringify({ method, url, headers }));
  };

  test('listed files come from disk, and all else from the app, unchanged', async () => {
    const nginx = await proxied(() => echo);
    expect((await get(nginx, '/main.1a.js')).text).toBe(filler('main.1a.js'));
    expect((await get(nginx, '/push-manifest.json')).status).toBe(404);
    for (const [method, url] of [
      ['GET', '/blog/a%2Fb%20c?x=%41'],
      ['GET', '/robots.txt'],
      ['GET', '/.env'],
      ['GET', '/caf%E9'],
      ['POST', '/main.1a.js'],
    ]) {
      const answer = await getHttp1(nginx, url, {}, method);
      const headers = { host: `127.0.0.1:${nginx.port}`, 'x-forwarded-proto': 'https' };
      expect(JSON.parse(answer.text)).toMatchObject({ method, url, headers });
      expect(answer.headers['cache-control']).toBeUndefined();
    }
  });

  test("a route's page is hinted, beside the app's own Link, and no other", async () => {
    const nginx = await proxied(() => echo);
    const answer = await get(nginx, '/users/jane', NAVIGATION, { push: true });
    expect(hinted(answer.headers)).toEqual(['/terms', ...MAIN]);
    expect(pushed(answer)).toEqual(installed.push ? MAIN : []);
    expect(hinted((await get(nginx, '/no/route', NAVIGATION)).headers)).toEqual(['/terms']);
    expect(hinted((await getHttp1(nginx, '/users/jane', {}, 'POST')).headers)).toEqual(['/terms']);
  });

  test("the middleware's hints are not doubled, and its 103 is relayed or held back", async () => {
    const names = Array.from({ length: 100 }, (_, index) => `a-long-name-for-a-part.${index}.js`);
    const nginx = await proxied(
      (dist) => {
        const push = pushMiddleware({ manifest: dist, earlyHints: 'http/1.1' });
        return (request, response) =>
          push(request, response, () => response.setHeader('x-big', 'x'.repeat(2500)).end('page'));
      },
      {
        routes: [{ path: '/', assets: names }],
        assets: Object.fromEntries(names.map((name) => [name, { content: '' }])),
      },
    );
    const { status, text, headers, early } = await get(nginx, '/', NAVIGATION);
    expect([status, text]).toEqual([200, 'page']);
    expect(hinted(headers)).toEqual(names.slice(0, 52).map((name) => `/${name}`));
    expect(early.map(({ link }) => link)).toEqual(installed.relays103 ? [headers.link] : []);
    expect((await getHttp1(nginx, '/', NAVIGATION)).early).toEqual([]);
  });

  test('a WebSocket gets through', async () => {
    const app = await listenHttp1();
    app.server.on('upgrade', (_, socket) =>
      socket.end(
        'HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n',
      ),
    );
    const flags = ['--no-tls', '--proxy', app.origin, '--listen'];
    const dist = createOutput(APP);
    const { origin } = await plainNginx((port) =>
      generateConfig(dist, [...flags, `127.0.0.1:${port}`]),
    );
    const request = http.get(`${origin}/live`, {
      headers: { connection: 'upgrade', upgrade: 'websocket' },
    });
    const [response, socket] = await once(request, 'upgrade');
    socket.destroy();
    expect(response.statusCode).toBe(101);
  });
});

describe('with --include', () => {
  test('the block keeps its own headers, locations and error pages', async () => {
    const dist = createOutput(APP);
    const nginx = await plainNginx(
      (port) => `map $uri $theirs { default 1; }
      gzip on; gzip_types *; gzip_min_length 1; expires 1h;
      server {
        listen 127.0.0.1:${port};
        add_header X-Frame-Options DENY always;
        error_page 404 /api/missing;
        location /api/ { expires off; return 200 "api"; }
        ${generateConfig(dist, ['--include'])}
      }`,
    );
    const accepted = { 'accept-encoding': 'gzip' };
    for (const url of ['/', '/main.1a.js', '/robots.txt', '/gone.js', '/api/a']) {
      expect((await getHttp1(nginx, url, accepted)).headers['x-frame-options']).toBe('DENY');
    }
    const script = await getHttp1(nginx, '/main.1a.js', accepted);
    expect(`${zlib.gunzipSync(script.body)}`).toBe(filler('main.1a.js'));
    expect(script.headers['cache-control']).toBe('public, max-age=31536000, immutable');
    expect(hinted((await getHttp1(nginx, '/users/a')).headers)).toEqual(MAIN);
    expect(await getHttp1(nginx, '/gone.js')).toMatchObject({ status: 404, text: 'api' });

    const api = await getHttp1(nginx, '/api/a');
    expect([api.text, api.headers.link, api.headers['cache-control']]).toEqual([
      'api',
      undefined,
      undefined,
    ]);
    expect(nginx.problems()).toEqual([]);
  });

  test('a site under a base leaves the root to the block', async () => {
    const dist = createOutput({ ...APP, publicPath: 'auto' });
    const nginx = await plainNginx(
      (port) => `server {
        listen 127.0.0.1:${port};
        location / { return 200 "theirs"; }
        ${generateConfig(dist, ['--include', '--base', '/app'])}
      }`,
    );
    expect((await getHttp1(nginx, '/application')).text).toBe('theirs');
    expect((await getHttp1(nginx, '/app/users/a')).text).toBe(filler('index.html'));
    expect((await getHttp1(nginx, '/app?a=b')).headers.location).toMatch(/\/app\/\?a=b$/);
  });

  test('a "$" in a name asks for one line in the http block, which is enough', async () => {
    const dist = createOutput({
      routes: [{ path: '/', document: 'index.html', assets: ['$id.1a.js'] }],
      assets: { 'index.html': {}, '$id.1a.js': {} },
    });
    const { stdout, stderr } = await h2split([
      'nginx',
      dist,
      '--include',
      '--nginx-version',
      nginxVersion(),
    ]);
    const [line] = /geo .*/.exec(stderr);
    const nginx = await plainNginx(
      (port) => `${line} server { listen 127.0.0.1:${port}; ${stdout} }`,
    );
    expect(hinted((await getHttp1(nginx, '/')).headers)).toEqual(['/$id.1a.js']);
  });
});

test('two sites share one NGINX, whatever their folders are called', async () => {
  const names = ['one.test', 'two.test'];
  const nginx = await plainNginx((port) =>
    names
      .map((name) => {
        const dist = writeOutput(path.join(createProject(), `${name} "$x" ;`), {
          routes: [{ path: '/', document: 'index.html', assets: [] }],
          assets: { 'index.html': { content: name } },
        });
        return generateConfig(dist, [
          '--no-tls',
          '--listen',
          `127.0.0.1:${port}`,
          '--server-name',
          name,
        ]);
      })
      .join(''),
  );
  for (const host of names) expect((await getHttp1(nginx, '/', { host })).text).toBe(host);
});

test('a large site with long names loads without a warning', async () => {
  const names = Array.from({ length: 300 }, (_, index) => `${'n'.repeat(100)}.${index}.png`);
  const routes = Array.from({ length: 1000 }, (_, index) =>
    page(`/${'long-'.repeat(12)}${index}/:id`, names[index % 300]),
  );
  const images = Object.fromEntries(names.map((name) => [name, {}]));
  const dist = createOutput({ ...APP, routes, assets: { ...APP.assets, ...images } });
  const nginx = closeAfterTest(await startServer('nginx', dist));
  const { headers } = await get(nginx, `/${'long-'.repeat(12)}899/a`);
  expect(hinted(headers)).toEqual([...MAIN, `/${names[299]}`]);
  expect((await get(nginx, `/${names[299]}`)).headers['cache-control']).toMatch('immutable');
  expect(nginx.problems()).toEqual([]);
});

test('a root that is a link to the current release is followed', async () => {
  const dist = createOutput(APP);
  const current = path.join(dist, '../current');
  fs.symlinkSync(dist, current);
  const nginx = closeAfterTest(await startServer('nginx', dist, { flags: ['--root', current] }));
  expect((await get(nginx, '/main.1a.js')).status).toBe(200);
});
