const { X509Certificate } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const https = require('node:https');
const path = require('node:path');
const { text: readText } = require('node:stream/consumers');
const tls = require('node:tls');
const { createServer } = require('../../lib/server');
const { createPlainServer } = require('../../lib/server/create-server');
const { selfSignedCertificate } = require('../../lib/server/self-signed');
const {
  NAVIGATION,
  connect,
  eventually,
  get,
  getHttp1,
  hinted,
} = require('../support/http-client');
const { closeAfterTest, listen, listenHttp1 } = require('../support/listen');
const { APP, createOutput, filler } = require('../support/output-folder');
const { createProject } = require('../support/project');
const { testCertificate } = require('../support/servers');

const dist = createOutput({ ...APP, unlisted: { '404.html': 'Nothing here', 'own.html': 'Own' } });

async function serve(options) {
  const { cert, key } = await testCertificate();
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  return {
    ...(await listen(createServer({ dir: dist, cert, key, onWarning, ...options }))),
    warnings,
  };
}

test('extra headers reach pages, files, pushes and errors', async () => {
  const headers = { 'X-Frame-Options': 'DENY', Vary: 'Origin', 'Cache-Control': 'max-age=5' };
  const server = await serve({ headers });
  const page = await get(server, '/users/a', NAVIGATION, { push: true });
  const file = await getHttp1(server, '/main.1a.js');
  for (const answer of [page, page.pushes[0], file, await get(server, '/gone.js')]) {
    expect(answer.headers['x-frame-options']).toBe('DENY');
  }
  expect(file.headers).toMatchObject({
    vary: 'Origin, Accept-Encoding',
    'cache-control': 'max-age=5',
  });
});

test('the 404 page goes to those who would show it, whatever their conditions', async () => {
  const server = await serve();
  const conditions = { ...NAVIGATION, range: 'bytes=0-1', 'if-none-match': '*' };
  expect(await get(server, '/gone.pdf', conditions)).toMatchObject({
    status: 404,
    text: 'Nothing here',
    headers: { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' },
  });
  expect((await get(server, '/gone.js', { 'sec-fetch-dest': 'script' })).text).toBe('Not Found\n');
  expect((await get(await serve({ notFound: 'own.html' }), '/gone.pdf')).text).toBe('Own');
});

test('the access log has a line a request, which no client can break', async () => {
  const lines = [];
  const server = await serve({ accessLog: (line) => lines.push(line), health: '/healthz' });
  expect((await get(server, '/healthz?probe')).status).toBe(200);
  await get(server, '/own.html?a', { 'user-agent': 'a"\tb' });
  await eventually(() => expect(lines).toHaveLength(1));
  expect(lines[0].replace(/\[\d\d\/\w{3}\/\d{4}(:\d\d){3} \+0000\]/, 'DATE')).toBe(
    String.raw`127.0.0.1 - - DATE "GET /own.html?a HTTP/2.0" 200 3 "-" "a\x22\x09b"`,
  );
});

test('a renewed certificate is taken up, and half a renewal is not', async () => {
  const [old, renewed] = [await testCertificate(), await selfSignedCertificate()];
  const dir = createProject({ cert: old.cert, key: old.key });
  const server = await serve({ cert: path.join(dir, 'cert'), key: path.join(dir, 'key') });
  async function expectInUse({ cert }) {
    const socket = tls.connect({
      host: '127.0.0.1',
      port: server.port,
      rejectUnauthorized: false,
      ALPNProtocols: ['h2'],
    });
    await once(socket, 'secureConnect');
    const seen = [socket.getPeerX509Certificate().fingerprint, socket.alpnProtocol];
    socket.destroy();
    expect(seen).toEqual([new X509Certificate(cert).fingerprint, 'h2']);
  }

  fs.writeFileSync(path.join(dir, 'cert'), renewed.cert);
  await expectInUse(old);
  expect(server.warnings).toEqual([expect.stringMatching(/is not the key of.*stays in use/)]);
  fs.writeFileSync(path.join(dir, 'key'), renewed.key);
  await eventually(() => expectInUse(renewed));
});

describe('a proxy', () => {
  const echo = (name) =>
    listenHttp1(async (request, response) => {
      const { method, url, headers } = request;
      response.setHeader('set-cookie', ['a=1', 'b=2']);
      response.end(JSON.stringify({ name, method, url, headers, body: await readText(request) }));
    });

  test('gets the requests under its path, with their bodies and their origin', async () => {
    const proxy = { '/api': (await echo('api')).origin, '/api/v2': (await echo('v2')).origin };
    const server = await serve({ proxy });
    const session = connect(server);
    closeAfterTest({ close: () => session.destroy() });
    const head = { ':method': 'DELETE', ':path': '/api/a%2Fb?c', 'x-forwarded-proto': 'http' };
    const stream = session.request(head, { endStream: false }).end('body');
    const [[headers], text] = await Promise.all([once(stream, 'response'), readText(stream)]);
    expect(headers['set-cookie']).toEqual(['a=1', 'b=2']);
    expect(JSON.parse(text)).toMatchObject({
      name: 'api',
      method: 'DELETE',
      url: '/api/a%2Fb?c',
      body: 'body',
      headers: {
        host: `127.0.0.1:${server.port}`,
        'x-forwarded-proto': 'https',
        'x-forwarded-for': '127.0.0.1',
      },
    });
    expect(JSON.parse((await getHttp1(server, '/api/v2', NAVIGATION)).text).name).toBe('v2');
    for (const url of ['/apiary', '/api/../about/..']) {
      expect((await get(server, url, NAVIGATION)).text).toBe(filler('index.html'));
    }
  });

  test("behind a balancer passes on the visitor's scheme, and ignores an offer of h2c", async () => {
    const proxy = { '/api': (await echo('api')).origin };
    const { origin } = await listen(createPlainServer({ dir: dist, proxy }));
    const headers = { 'x-forwarded-proto': 'https', connection: 'upgrade', upgrade: 'h2c' };
    const [answer] = await once(http.get(`${origin}/api`, { headers, agent: false }), 'response');
    expect(JSON.parse(await readText(answer)).headers['x-forwarded-proto']).toBe('https');
  });

  test('of the root renders the pages, which are hinted', async () => {
    const server = await serve({ proxy: { '/': (await echo('app')).origin } });
    const { text, early, headers } = await get(server, '/users/a', NAVIGATION);
    expect([JSON.parse(text).name, hinted(early[0]), headers.link]).toEqual([
      'app',
      ['/main.2b.css', '/main.1a.js'],
      early[0].link,
    ]);
    expect((await get(server, '/main.1a.js')).text).toBe(filler('main.1a.js'));
  });

  test('gives 502 or 504 for an app that fails, and never completes half a body', async () => {
    const app = await listenHttp1(({ url }, response) => {
      if (url === '/api/drop') response.destroy();
      if (url === '/api/half') response.write('half', () => response.destroy());
    });
    const server = await serve({ proxy: { '/api': app.origin }, timeout: 2000 });
    expect((await get(server, '/api/drop')).status).toBe(502);
    expect((await get(server, '/api/slow')).status).toBe(504);
    for (const client of [get, getHttp1])
      await expect(client(server, '/api/half')).rejects.toThrow();
    expect(server.warnings[0]).toMatch(`Could not get "/api/drop" from ${app.origin}`);
  });

  test('carries a WebSocket', async () => {
    const app = await listenHttp1();
    app.server.on('upgrade', (_, socket) => {
      socket.write(
        'HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n',
      );
      socket.pipe(socket);
    });
    const { origin, cert } = await serve({ proxy: { '/api': app.origin } });
    const headers = { connection: 'upgrade', upgrade: 'websocket' };
    const [, socket] = await once(
      https.get(`${origin}/api/live`, { headers, ca: cert }),
      'upgrade',
    );
    socket.write('ping');
    expect(`${await once(socket, 'data')}`).toBe('ping');
    socket.destroy();
    expect((await getHttp1({ origin, cert }, '/own.html', headers)).text).toBe('Own');
  });
});
