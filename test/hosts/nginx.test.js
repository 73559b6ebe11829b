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
  ['1.18', ['listen [::]:443 ssl http2;', 'listen 80;', 'http2_push '], ['http2 on', '443 quic']],
  ['1.25.0', ['listen 443 ssl http2;', 'http2_push '], ['http2 on', 'early_hints']],
  ['1.25.1', ['listen 443 ssl;', 'http2 on;'], ['http2_', 'early_hints', 'h2split=']],
  ['1.28.3', ['listen 443 quic reuseport;', 'Alt-Svc'], ['http2_', 'early_hints']],
  ['1.29.0', ['early_hints $http2$http3;'], ['http2_', 'h2split=', 'add_header_inherit']],
  ['1.29.3', ['add_header_inherit merge;'], ['\nadd_header']],
])('the config for NGINX %s has only what that version knows', async (version, present, absent) => {
  const flags = ['--nginx-version', version, '--cert', 'c', '--key', 'k', '--proxy', 'http://app'];
  const { stdout } = await h2split(['nginx', createOutput(APP), ...flags]);
  expect([...present, ...absent].filter((text) => stdout.includes(text))).toEqual(present);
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

describe('in two parts', () => {
  const directivesOf = (text) => text.split('\n').filter((line) => /^\s*[^#\s]/.test(line));
  const next = {
    ...APP,
    routes: [page('/new/:id', 'new.8c.js')],
    assets: { ...APP.assets, 'new.8c.js': {} },
  };

  test.each([
    ['1.22.1', '/api=http://127.0.0.1:3000'],
    ['1.22.1', 'http://127.0.0.1:3000'],
    ['1.31.4', '/api=http://127.0.0.1:3000'],
  ])(
    'for %s with --proxy %s, the site is short and lasts, and a release is data',
    async (version, proxy) => {
      const flags = `--nginx-version ${version} --proxy ${proxy} --cert c --key k --root /srv/shop --server-name shop.test --header A:1 --header B:2 --header C:3`;
      const print = async (description, part) =>
        (await h2split(['nginx', createOutput(description), ...flags.split(' '), '--part', part]))
          .stdout;
      const site = await print(APP, 'site');
      expect(await print(next, 'site')).toBe(site);
      expect(directivesOf(site).length).toBeLessThanOrEqual(100);
      expect(site.match(/^ *if /gm).length).toBeLessThanOrEqual(5);
      const release = directivesOf(await print(APP, 'release'));
      expect(release.filter((line) => !/^(map |}| {2}("~|volatile;|default ))/.test(line))).toEqual(
        [],
      );
    },
  );

  test.each([
    ['a server block', (port) => ['--no-tls', '--listen', `127.0.0.1:${port}`], (_, site) => site],
    [
      '--include',
      () => ['--include'],
      (port, site) => `server { listen 127.0.0.1:${port}; ${site} }`,
    ],
  ])('with %s, a deploy replaces only the release', async (_, flagsFor, place) => {
    const dist = createOutput(APP);
    const print = (part, ...flags) =>
      generateConfig(dist, ['--name', 'shop', '--part', part, ...flags]);
    let site;
    const nginx = await plainNginx(
      (port) => `${place(port, (site ??= print('site', ...flagsFor(port))))} ${print('release')}`,
    );
    expect(hinted((await getHttp1(nginx, '/users/a')).headers)).toEqual(MAIN);
    writeOutput(dist, next);
    await nginx.reload();
    expect(hinted((await getHttp1(nginx, '/new/1')).headers)).toEqual([...MAIN, '/new.8c.js']);
    expect(nginx.problems()).toEqual([]);
  });
});

describe.each(['http', 'server'])("beside the team's lines in the %s block", (level) => {
  let nginx, gate, checks;
  const signedIn = { cookie: 'in', 'accept-encoding': 'br' };

  beforeAll(async () => {
    const dist = createOutput({ ...APP, assets: { ...APP.assets, '404.html': {} } });
    gate = http.createServer(({ headers }, response) => {
      checks++;
      response.writeHead(headers.cookie ? 204 : 401).end();
    });
    await once(gate.listen(0, '127.0.0.1'), 'listening');
    const lines = `add_header Content-Security-Policy "object-src 'none'" always;
      auth_request /allowed; error_page 401 = @login; error_page 404 /404.html;
      sub_filter index.html changed;`;
    const locations = `location @login { return 302 /login; }
      location = /allowed { internal; proxy_pass http://127.0.0.1:${gate.address().port}; }`;
    nginx = await startNginx((port) => {
      const address = `127.0.0.1:${port}`;
      if (level === 'server') {
        return `server { listen ${address}; ${lines} ${locations} ${generateConfig(dist, ['--include'])} }`;
      }
      const whole = generateConfig(dist, ['--no-tls', '--listen', address]);
      return `${lines} ${whole.replace('\nserver {', `$& ${locations}`)}`;
    });
    nginx.origin = `http://127.0.0.1:${nginx.port}`;
  });
  afterAll(async () => {
    await nginx.close();
    gate.close();
  });

  test('a file keeps its encoding and their headers, and access is checked once', async () => {
    checks = 0;
    const { headers, body } = await getHttp1(nginx, '/main.1a.js', signedIn);
    expect(`${zlib.brotliDecompressSync(body)}`).toBe(filler('main.1a.js'));
    expect([headers['content-encoding'], headers['content-security-policy'], checks]).toEqual([
      'br',
      "object-src 'none'",
      1,
    ]);
  });

  test('a page is hinted and filtered', async () => {
    const { headers, text } = await getHttp1(nginx, '/users/a', signedIn);
    expect([hinted(headers), text.slice(0, 13)]).toEqual([MAIN, '/* changed */']);
    expect(headers['content-security-policy']).toBeDefined();
  });

  test('the way to the login has no header of the file, and tells of none', async () => {
    for (const url of ['/main.1a.js', '/users/a', '/gone.js']) {
      const { status, headers } = await getHttp1(nginx, url, { 'accept-encoding': 'br' });
      const ours = ['link', 'cache-control', 'content-encoding'].filter((name) => name in headers);
      expect([status, ours]).toEqual([302, []]);
    }
  });

  test('their error page is readable, and is not kept', async () => {
    const { status, text, headers } = await getHttp1(nginx, '/gone.pdf', signedIn);
    expect([status, text]).toEqual([404, filler('404.html')]);
    expect(headers).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-store',
    });
    expect(nginx.problems()).toEqual([]);
  });
});

test('two apps share a server block, and another block gets none of their headers', async () => {
  const app = (base, ...flags) =>
    generateConfig(createOutput({ ...APP, publicPath: 'auto' }), ['--base', base, ...flags]);
  const nginx = await plainNginx(
    (port) => `variables_hash_max_size 4096;
    server { listen 127.0.0.1:${port}; ${app('/a', '--include')} ${app('/b', '--include')} }
    server { listen 127.0.0.1:${port}; server_name theirs.test; return 200; }
    ${app('/', '--no-tls', '--listen', `127.0.0.1:${port}`, '--server-name', 'ours.test')}`,
  );
  for (const base of ['/a', '/b']) {
    const { headers } = await getHttp1(nginx, `${base}/users/a`);
    expect(hinted(headers)).toEqual(MAIN.map((url) => base + url));
    const file = await getHttp1(nginx, `${base}/main.1a.js`, { 'accept-encoding': 'br' });
    expect(file.headers['content-encoding']).toBe('br');
  }
  const { headers } = await getHttp1(nginx, '/main.1a.js', { host: 'theirs.test' });
  expect(Object.keys(headers).sort()).toEqual([
    'connection',
    'content-length',
    'content-type',
    'date',
    'server',
  ]);
  expect(nginx.problems()).toEqual([]);
});

test("--header stays within its site, beside the http block's lines", async () => {
  const dist = createOutput(APP);
  const nginx = await plainNginx((port) => {
    const flags = `--no-tls --listen 127.0.0.1:${port} --server-name ours.test --header X-Ours:1`;
    return `add_header X-All 1 always;
    server { listen 127.0.0.1:${port}; server_name theirs.test; return 200; }
    ${generateConfig(dist, flags.split(' '))}`;
  });
  for (const url of ['/', '/main.1a.js', '/gone.js']) {
    for (const [host, ours] of [['ours.test', '1'], ['theirs.test']]) {
      const { headers } = await getHttp1(nginx, url, { host });
      expect([headers['x-all'], headers['x-ours']]).toEqual(['1', ours]);
    }
  }
  expect(nginx.problems()).toEqual([]);
});

test("hints carry a proxied page's nonce, and are left off its redirects", async () => {
  const app = await listenHttp1(({ url }, response) => {
    const policy = { 'content-security-policy': "script-src 'nonce-YWJj'" };
    response.writeHead(url === '/about' ? 200 : 302, policy).end();
  });
  const flags = ['--proxy', app.origin];
  const nginx = closeAfterTest(await startServer('nginx', createOutput(APP), { flags }));
  const linkAt = async (url) => (await get(nginx, url, NAVIGATION)).headers.link;
  expect(await linkAt('/about')).toBe('</main.2b.css>; rel=preload; as=style; nonce="YWJj"');
  expect(await linkAt('/users/a')).toBeUndefined();
});

test('behind a balancer that ends TLS, the push cookie is Secure', async () => {
  const lines = generateConfig(createOutput(APP), ['--include']);
  const nginx = await plainNginx((port) => `server { listen 127.0.0.1:${port} http2; ${lines} }`);
  const cookiesFor = async (scheme) =>
    (await get(nginx, '/about', { 'x-forwarded-proto': scheme }, { push: true })).headers[
      'set-cookie'
    ] ?? [];
  const ending = (text) => (installed.push ? [expect.stringMatching(`; ${text}$`)] : []);
  expect(await cookiesFor('https')).toEqual(ending('Secure'));
  expect(await cookiesFor('http')).toEqual(ending('SameSite=Lax'));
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
