// What NGINX, Apache and Caddy must each do. differential.test.js holds them to Node's answers.
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const https = require('node:https');
const path = require('node:path');
const zlib = require('node:zlib');
const { abilitiesOf } = require('../../lib/hosts/nginx/version');
const { MEDIA_TYPES } = require('../../lib/manifest/media-types');
const { launchChromium } = require('../support/browser');
const { h2split } = require('../support/cli');
const { NAVIGATION, ask, connect, get, getHttp1, hinted } = require('../support/http-client');
const { closeAfterTest, listenHttp1 } = require('../support/listen');
const { freePort, generateConfig, nginxVersion } = require('../support/nginx');
const { APP, createPublicOutput, filler, page } = require('../support/output-folder');
const { writeFiles } = require('../support/project');
const { WEB_SERVERS, startServer, startWebServer, testCertificate } = require('../support/servers');

const MAIN = ['/main.2b.css', '/main.1a.js'];
const COMPRESSED = { 'accept-encoding': 'gzip, br' };
const DECODERS = { br: zlib.brotliDecompressSync, gzip: zlib.gunzipSync };
const decoded = ({ headers, body }) => `${(DECODERS[headers['content-encoding']] ?? String)(body)}`;

const ORDERS = {
  ...page('/orders/:id'),
  data: ['/api/me', '/api/orders/:id'],
  preconnect: ['https://img.example.com'],
};
const SHOP = {
  ...APP,
  routes: [...APP.routes, ORDERS],
  assets: { ...APP.assets, 'latin.8d.js': { legacyCharset: true } },
};

function edit(dist, name, from, to) {
  const file = path.join(dist, name);
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
}

let browser;
afterAll(async () => (await browser)?.close());

async function newTab() {
  browser ??= testCertificate().then(launchChromium);
  return closeAfterTest(await (await browser).newPage());
}

describe.each(WEB_SERVERS)('%s', (kind) => {
  const sends103 = kind !== 'nginx';
  const serve = async (dist, ...flags) => closeAfterTest(await startServer(kind, dist, { flags }));

  async function serveWithoutTls(dist, ...flags) {
    const server = await startWebServer(kind, (port) =>
      generateConfig(dist, ['--no-tls', '--listen', `127.0.0.1:${port}`, ...flags], kind),
    );
    return closeAfterTest({ ...server, origin: `http://127.0.0.1:${server.port}` });
  }

  describe('with a static site', () => {
    let dist, server, api, plainPort, secondPort;
    beforeAll(async () => {
      dist = createPublicOutput(SHOP);
      writeFiles(dist, { 'settings/..2030_01_01/app.json': 'north', 'unknown.kind': '' });
      for (const [link, target] of [
        ['settings/..data', '..2030_01_01'],
        ['settings/app.json', '..data/app.json'],
        ['outside.txt', '../secret.txt'],
        ['parent', '..'],
        ['alias.json', 'push-manifest.json'],
      ]) {
        fs.symlinkSync(target, path.join(dist, link));
      }
      edit(dist, 'admin.4d.js', 'admin', 'ADMIN');
      fs.rmSync(path.join(dist, 'post.3c.js.br'));

      api = http.createServer(({ method, url }, response) => response.end(`${method} ${url}`));
      api.on('upgrade', (_, socket) =>
        socket.end(
          'HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n',
        ),
      );
      await once(api.listen(0, '127.0.0.1'), 'listening');
      [plainPort, secondPort] = [await freePort(), await freePort()];
      const flags = [
        ...['--proxy', `/api=http://127.0.0.1:${api.address().port}`],
        ...['--listen', `127.0.0.1:${secondPort}`, '--redirect-from', `127.0.0.1:${plainPort}`],
      ];
      server = await startServer(kind, dist, { flags });
    });
    afterAll(async () => {
      await server.close();
      api.close();
    });

    test(`hints a page by Link${sends103 ? ' and by a 103, which names no data' : ''}`, async () => {
      const { early, headers } = await get(server, '/orders/7', NAVIGATION);
      const files = [...ORDERS.preconnect, ...MAIN];
      expect(hinted(headers)).toEqual([...files, '/api/me', '/api/orders/7']);
      expect(early.map(hinted)).toEqual(sends103 ? [files] : []);
      expect((await getHttp1(server, '/orders/7', NAVIGATION)).early).toEqual([]);
      expect((await get(server, '/main.1a.js')).early).toEqual([]);
    });

    test.each([
      ['/orders/a%2Fb', ['/api/orders/a%2Fb']],
      ['/orders/caf%C3%A9/?q=1', ['/api/orders/caf%C3%A9']],
      ['/orders/%3E%2C%3Chttps%3A%2F%2Fx.test', ['/api/orders/%3E%2C%3Chttps%3A%2F%2Fx.test']],
      ['/orders/a%0D%0AX%3A1', ['/api/orders/a%0D%0AX%3A1']],
      ['/orders/a,b;rel=x', []],
      ['/orders/%41', []],
      [`/orders/${'7'.repeat(200)}${'/'.repeat(200)}`, []],
    ])('the parameter of URL %# stays one segment, or is not hinted', async (url, data) => {
      expect(hinted((await get(server, url, NAVIGATION)).headers).slice(3)).toEqual([
        '/api/me',
        ...data,
      ]);
    });

    test("sends the build's copies, but for a range", async () => {
      for (const [name, accepted, suffix] of [
        ['main.1a.js', 'gzip, br', '.br'],
        ['main.1a.js', 'gzip, br;q=0', '.gz'],
        ['main.1a.js', 'identity', ''],
        ['post.3c.js', 'gzip, br', '.gz'],
      ]) {
        const { status, body } = await get(server, `/${name}`, { 'accept-encoding': accepted });
        expect([status, body]).toEqual([200, fs.readFileSync(path.join(dist, name + suffix))]);
      }
      const { headers } = await get(server, '/main.1a.js?a=%3F', COMPRESSED);
      expect(headers.vary).toBe('Accept-Encoding');
      const range = await get(server, '/main.1a.js', { ...COMPRESSED, range: 'bytes=3-6' });
      expect([range.status, decoded(range)]).toEqual([206, 'main']);
    });

    test('sends an edited file as edited, at the same size and date', async () => {
      expect(decoded(await get(server, '/admin.4d.js', COMPRESSED))).toMatch('ADMIN');
      for (const [url, name] of [
        ['/about', 'about.html'],
        ['/worker.js', 'worker.js'],
      ]) {
        fs.utimesSync(path.join(dist, name), 1, 1);
        const { etag, 'last-modified': date } = (await get(server, url, COMPRESSED)).headers;
        edit(dist, name, '/*', '**');
        fs.utimesSync(path.join(dist, name), 1, 1);
        for (const held of [{ 'if-none-match': etag }, { 'if-modified-since': date }]) {
          const answer = await get(server, url, { ...COMPRESSED, ...held });
          expect([answer.status, decoded(answer).slice(0, 2)]).toEqual([200, '**']);
          expect(answer.headers['content-encoding']).toBe('gzip');
        }
      }
    });

    test('follows a link only within the folder, and sends nothing private', async () => {
      expect((await get(server, '/settings/app.json')).text).toBe('north');
      for (const url of [
        '/settings/..data/app.json',
        '/outside.txt',
        '/parent/secret.txt',
        '/alias.json',
        '/%2Eenv',
        '/docs/..//PUSH-manifest.json',
        '/gone.9f.js',
      ]) {
        const { status, headers } = await get(server, url);
        expect([url, status, headers['cache-control']]).toEqual([url, 404, 'no-store']);
      }
      for (const url of ['/%5C.env', '/%252Eenv', '/%3Fenv', '/*env', '/push-manifest.jso%3F']) {
        expect((await get(server, url)).text).not.toMatch(/secret|routes/);
      }
    });

    test("gives files that were added later Node's media types", async () => {
      const session = closeAfterTest(connect(server));
      const typeOf = async (url) => (await ask(session, url)).headers['content-type'].split(';')[0];
      const extensions = 'mjs wasm webmanifest avif xhtml ics mov m4a glb jsonld xml PNG'.split(
        ' ',
      );
      const types = [];
      for (const extension of extensions) {
        fs.writeFileSync(path.join(dist, `extra.${extension}`), 'x');
        types.push(await typeOf(`/extra.${extension}`));
      }
      expect(types).toEqual(extensions.map((it) => MEDIA_TYPES.get(it.toLowerCase())));
      expect(await typeOf('/unknown.kind')).toBe('application/octet-stream');
      for (const headers of [{}, COMPRESSED]) {
        const legacy = await ask(session, '/latin.8d.js', headers);
        expect(legacy.headers['content-type']).toBe('text/javascript');
      }
    });

    test('proxies a path, and refuses other methods elsewhere', async () => {
      for (const url of ['/api', '/api/a%2Fb.js?c=%3F']) {
        const { text, headers } = await getHttp1(server, url, {}, 'POST');
        expect([text, headers['cache-control']]).toEqual([`POST ${url}`, undefined]);
      }
      expect((await get(server, '/apiary', NAVIGATION)).text).toBe(filler('index.html'));
      const { status, headers } = await getHttp1(server, '/', {}, 'POST');
      expect([status, headers.allow]).toEqual([405, expect.stringMatching('GET, HEAD')]);
    });

    test('lets a WebSocket through', async () => {
      const headers = { connection: 'upgrade', upgrade: 'websocket' };
      const request = https.get(`${server.origin}/api/live`, { headers, ca: server.cert });
      const [response, socket] = await once(request, 'upgrade');
      socket.destroy();
      expect(response.statusCode).toBe(101);
    });

    test('listens on each address, and redirects HTTP', async () => {
      const second = { ...server, origin: `https://127.0.0.1:${secondPort}` };
      expect((await get(second, '/')).status).toBe(200);
      const plain = { origin: `http://127.0.0.1:${plainPort}` };
      const { status, headers } = await getHttp1(plain, '/a%20b?c=%3F');
      expect([status, headers.location]).toEqual([308, `${server.origin}/a%20b?c=%3F`]);
    });
  });

  test("behind a balancer, a redirect keeps the visitor's URL and the app learns its scheme", async () => {
    const app = await listenHttp1(({ headers }, response) =>
      response.end(`${headers['x-forwarded-proto']} ${headers.host}`),
    );
    const server = await serveWithoutTls(createPublicOutput(APP), '--proxy', `/api=${app.origin}`);
    const balanced = { host: 'shop.test:8443', 'x-forwarded-proto': 'https' };
    for (const url of ['/docs?a=%20', '//docs?a=%20']) {
      const { location } = (await getHttp1(server, url, balanced)).headers;
      expect(`${new URL(location, 'https://shop.test:8443/docs')}`).toBe(
        'https://shop.test:8443/docs/?a=%20',
      );
    }
    expect((await getHttp1(server, '/api', balanced)).text).toBe('https shop.test:8443');
    expect((await getHttp1(server, '/api', { host: 'shop.test' })).text).toBe('http shop.test');
  });

  test("with publicPath 'auto', a deep link runs, and its data is asked for once", async () => {
    const asked = [];
    const api = await listenHttp1(({ url }, response) => {
      asked.push(url);
      response.setHeader('cache-control', 'no-store').end('seven');
    });
    const dist = createPublicOutput({
      publicPath: 'auto',
      routes: [
        { path: '/orders/:id', document: 'index.html', assets: ['main.1a.js'], data: ['/api/:id'] },
      ],
      assets: {
        'index.html': {
          content: '<link rel="icon" href="data:,"><script src="main.1a.js"></script>',
        },
        'main.1a.js': { content: 'order = fetch("/api/7").then((answer) => answer.text());' },
      },
    });
    const server = await serve(dist, '--proxy', `/api=${api.origin}`);
    const tab = await newTab();
    await tab.goto(`${server.origin}/orders/7`);
    expect([await tab.evaluate('order'), asked]).toEqual(['seven', ['/api/7']]);
  });

  test('--header reaches pages, files, errors and proxied paths, as text', async () => {
    const api = await listenHttp1((_, response) => response.end());
    const odd = `{"a":{"b":"$uri %t 100% {path}"}}; it's #1${kind === 'caddy' ? '' : ' \\n\\'}`;
    const flags = ['X-Team: a', `X-Odd: ${odd}`, 'x-team: b}'].flatMap((it) => ['--header', it]);
    const server = await serve(createPublicOutput(APP), ...flags, '--proxy', `/api=${api.origin}`);
    for (const url of ['/about', '/main.1a.js', '/gone.js', '/docs', '/api']) {
      const { headers } = await get(server, url, COMPRESSED);
      expect([url, headers['x-team'], headers['x-odd']]).toEqual([url, 'a, b}', odd]);
    }
    expect(decoded(await get(server, '/main.1a.js', COMPRESSED))).toBe(filler('main.1a.js'));
  });

  test('--output replaces a file whole, or leaves it', async () => {
    const dist = createPublicOutput(APP);
    const file = path.join(dist, '../live.conf');
    const write = (dir) => h2split([kind, dir, '--no-tls', '--output', file]);
    expect(await write(dist)).toMatchObject({ code: 0, stdout: '' });
    expect((await write(`${dist}-gone`)).code).toBe(1);
    expect(fs.readFileSync(file, 'utf8')).toBe((await h2split([kind, dist, '--no-tls'])).stdout);
  });

  test('--trust-files sends every copy, and answers 304', async () => {
    const dist = createPublicOutput(APP);
    const server = await serve(dist, '--trust-files');
    const { body, headers } = await get(server, '/about', COMPRESSED);
    expect(body).toEqual(fs.readFileSync(path.join(dist, 'about.html.br')));
    expect(hinted(headers)).toEqual(['/main.2b.css']);
    const again = await get(server, '/about', { ...COMPRESSED, 'if-none-match': headers.etag });
    expect(again.status).toBe(304);
  });

  test('in front of an app, it sends the listed files, and hints never fight a nonce', async () => {
    const dist = createPublicOutput({
      routes: [{ path: '/:page', assets: ['main.1a.js'] }],
      assets: { 'main.1a.js': { content: 'document.title = "ran";' } },
      unlisted: { 'robots.txt': '' },
    });
    const app = await listenHttp1(({ url }, response) => {
      if (url === '/strict')
        response.setHeader('content-security-policy', "script-src 'nonce-YWJj'");
      response.setHeader('content-type', 'text/html');
      response.end(
        `<!--${url}--><link rel="icon" href="data:,"><script nonce="YWJj" src="/main.1a.js"></script>`,
      );
    });
    const server = await serve(dist, '--proxy', app.origin);
    const { headers, early } = await get(server, '/open', NAVIGATION);
    expect([headers, ...early].map(hinted)).toEqual(Array(sends103 ? 2 : 1).fill(['/main.1a.js']));
    expect((await get(server, '/robots.txt')).text).toMatch('<!--/robots.txt-->');
    expect((await get(server, '/push-manifest.json')).status).toBe(404);

    const tab = await newTab();
    const complaints = [];
    tab.on('console', (message) => complaints.push(message.text()));
    await tab.goto(`${server.origin}/strict`);
    expect([await tab.title(), complaints]).toEqual(['ran', []]);
    expect(server.requests().filter(({ url }) => url === '/main.1a.js')).toHaveLength(1);
  });

  test('any character in a route or a name stays text, or is named in a warning', async () => {
    const odd = [
      'a"b',
      "it's",
      '$uri',
      '$1%1',
      '${HOME}',
      '{$HOME}',
      '{path}',
      'a;b#',
      'back\\t',
      'a b,c]',
      '<i>',
      '(c++)*',
      '%41',
      'É?',
      'a`b',
      'a\u3000b',
      'a\r\nb: c',
    ];
    const dist = createPublicOutput({
      routes: odd.map((text) => ({
        path: `/${encodeURIComponent(text).replace('*', '%2A')}/:id`,
        document: `${text}.html`,
        assets: [`${text}.1a.js`],
        data: [`/api/${encodeURI(text.replace(/[#?]/, ''))}/:id`],
      })),
      assets: Object.fromEntries(
        odd.flatMap((text) => [`${text}.html`, `${text}.1a.js`].map((name) => [name, {}])),
      ),
    });
    const { stderr } = await h2split([kind, dist, '--no-tls']);
    const leftOut = odd.filter((text) => stderr.includes(JSON.stringify(`${text}.html`)));
    const unwritable = { nginx: /^$/, apache: /[\n?]/, caddy: /[\n{`\\]/ }[kind];
    expect(leftOut).toEqual(odd.filter((text) => unwritable.test(text)));

    const server = await serve(dist);
    for (const text of odd.filter((it) => !leftOut.includes(it))) {
      const answer = await get(server, `/${encodeURIComponent(text)}/1`, NAVIGATION);
      expect(answer.text).toBe(filler(`${text}.html`));
      const urls = hinted(answer.headers);
      expect(urls.map(decodeURIComponent)).toEqual([
        `/${text}.1a.js`,
        `/api/${text.replace(/[#?]/, '')}/1`,
      ]);
      const file = await get(server, urls[0], COMPRESSED);
      expect([decoded(file), file.headers['content-encoding']]).toEqual([
        filler(`${text}.1a.js`),
        'br',
      ]);
    }
  });
});

test.each([
  ['nginx', 'add_header Content-Security-Policy $http_policy;', /^/],
  ['apache', 'Header set Content-Security-Policy "expr=%{req:policy}"', /(?=DocumentRoot)/],
])('%s keeps the hints that a policy with a nonce allows', async (kind, line, place) => {
  const dist = createPublicOutput(APP);
  const { port } = closeAfterTest(
    await startWebServer(kind, (port) =>
      generateConfig(dist, ['--no-tls', '--listen', `127.0.0.1:${port}`], kind).replace(
        place,
        `${line}\n`,
      ),
    ),
  );
  // An NGINX that merges headers adds ours first, and so cannot see the policy.
  const isBlind = kind === 'nginx' && abilitiesOf(nginxVersion()).mergesHeaders;
  for (const [policy, hints] of [
    ["script-src 'self' 'nonce-YWJj'", MAIN],
    ["default-src 'nonce-YWJj' 'self'", MAIN],
    ["default-src 'nonce-YWJj'; script-src 'self'; style-src 'self'", MAIN],
    ["script-src 'self' 'nonce-YWJj' 'strict-dynamic'", []],
    ["default-src 'self'; script-src 'nonce-YWJj'; img-src 'self'", []],
    ["script-src 'self'; style-src 'nonce-YWJj'", []],
  ]) {
    const { headers } = await getHttp1({ origin: `http://127.0.0.1:${port}` }, '/users/a', {
      ...NAVIGATION,
      policy,
    });
    expect([policy, hinted(headers)]).toEqual([policy, isBlind ? MAIN : hints]);
  }
});

test('Apache knows an unchanged page by its content, and an edited script by its size', async () => {
  const dist = createPublicOutput(APP);
  const server = closeAfterTest(await startServer('apache', dist));
  const { etag } = (await get(server, '/', COMPRESSED)).headers;
  expect((await get(server, '/', { ...COMPRESSED, 'if-none-match': etag })).status).toBe(304);
  edit(dist, 'main.1a.js', 'main', 'edited');
  expect(decoded(await get(server, '/main.1a.js', COMPRESSED))).toMatch('edited');
});

test.each([
  ['apache --no-tls --server-name a>b', 'is no host name for Apache'],
  ['apache --no-tls --root /srv/${HOME}', 'cannot be written in a config for Apache'],
  ['caddy --no-tls --root /srv/{env.HOME}', 'cannot be written in a config for Caddy'],
  ['caddy --no-tls --listen 127.0.0.1:81 --listen [::1]:82', 'the same ports'],
  ['caddy --no-tls --redirect-from 80', 'has no effect with --redirect-from'],
  ['apache --no-tls --proxy /a=http://a --proxy /a/=http://b', 'two servers for /a'],
  ['apache --no-tls --header a:${HOME}', 'cannot hold "${" in the header a'],
  ['caddy --no-tls --header a:{$HOME}', 'cannot hold "{$" in the header a'],
  ['nginx --no-tls --header a:b\nc', 'is not a header'],
  ['nginx --include --header a:b', 'write add_header lines there'],
  ['nginx --no-tls --output .', 'not a regular file'],
  ['nginx --no-tls --part all', '--part must be site or release'],
  ['nginx --no-tls --name a;b', 'small letters and digits'],
  ['nginx --http3 on --nginx-version 1.24', 'has no HTTP/3'],
])('h2split %s says: %s', async (command, message) => {
  const { code, stdout, stderr } = await h2split([...command.split(' '), createPublicOutput(APP)]);
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining(message)]);
});
