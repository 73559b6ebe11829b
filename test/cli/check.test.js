const { gzipSync } = require('node:zlib');
const { pushMiddleware } = require('../../lib/server');
const { h2split } = require('../support/cli');
const { closeAfterTest, listenHttp1, listenHttp2 } = require('../support/listen');
const { APP, createOutput, page } = require('../support/output-folder');
const { startServer, testCertificate } = require('../support/servers');

const dist = createOutput(APP);

async function check({ origin }, flags = [], manifest = dist) {
  return h2split([
    'check',
    origin,
    '--manifest',
    manifest,
    '--ca',
    (await testCertificate()).file,
    ...flags,
  ]);
}

async function verdict(server, flags = [], manifest = dist) {
  const { code, stdout } = await check(server, ['--json', ...flags], manifest);
  return [
    code,
    ...new Set(JSON.parse(stdout).findings.map(({ level, check }) => `${level} ${check}`)),
  ];
}

/** A sound site, but for what `spoil` does to the headers of each response. */
function spoiled(spoil, options) {
  const push = pushMiddleware({ manifest: dist, serve: 'site', ...options });
  return listenHttp2((request, response) => {
    const respond = response.stream.respond.bind(response.stream);
    response.stream.respond = (headers, rest) => (spoil(headers), respond(headers, rest));
    push(request, response, () => response.writeHead(404).end());
  });
}

test('our own servers pass, and NGINX is excused its 103', async () => {
  const { code, stdout } = await check(closeAfterTest(await startServer('node', dist)));
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/\/blog\/:slug( +ok){6}\n.*6 routes, 0 faults/s),
  ]);
  expect(await verdict(closeAfterTest(await startServer('nginx', dist)))).toEqual([
    0,
    'warning early-hints',
  ]);
});

test.each([
  ['link', (headers) => delete headers.link],
  [
    'link',
    (headers) => (headers.link &&= headers.link.replace('as=style', 'as=style; crossorigin')),
  ],
  ['link', (headers) => (headers.link &&= `${headers.link}, </old.7a.js>; rel=preload; as=script`)],
  ['compression', (headers) => delete headers['content-encoding']],
  ['compression', (headers) => delete headers.vary],
  ['caching', (headers) => (headers['cache-control'] = 'no-cache')],
  ['caching', (headers) => (headers['cache-control'] = 'max-age=31536000')],
  ['status', (headers) => (headers[':status'] = 200)],
])('finds a fault of %s after %s', async (name, spoil) => {
  expect(await verdict(await spoiled(spoil))).toEqual([1, `fault ${name}`]);
});

test('a compressed body with no Content-Encoding is named as such', async () => {
  const brotli = await spoiled((headers) => delete headers['content-encoding']);
  expect((await check(brotli)).stdout).toMatch(
    /in brotli but has no Content-Enc.*\n.*\n.*--header/,
  );
  const gzip = await listenHttp2((_, response) => response.end(gzipSync('text')));
  expect((await check(gzip)).stdout).toMatch('in gzip but has no Content-Encoding');
  const plain = await listenHttp2((_, response) => response.end('text'));
  const { stdout } = await check(plain);
  expect(stdout).not.toMatch('no Content-Encoding');
});

test.each([
  ["script-src 'nonce-YWJj'", 'load only with a nonce'],
  ["script-src 'self' 'nonce-YWJj'", 'has no Link header'],
])('with no hints under %s, it says: %s', async (policy, problem) => {
  const server = await spoiled((headers) => {
    delete headers.link;
    headers['content-security-policy'] = policy;
  });
  expect((await check(server)).stdout).toMatch(problem);
});

test('a template that names the files of another build is a fault, and other files are not', async () => {
  const assets = {
    ...APP.assets,
    'worker.js': { url: '/worker.js?v=2' },
    'post.3c.js': { integrity: 'sha256-new' },
  };
  const manifest = createOutput({
    ...APP,
    routes: [{ path: '/', assets: ['main.1a.js'] }],
    assets,
  });
  const push = pushMiddleware({ manifest });
  const sound = [
    '/main.1a.js',
    '/config.js',
    '/main.extra.js',
    '/worker.js?v=2',
    '//other.invalid/main.0f.js',
  ];
  const stale = ['/main.0f.js', 'old.7a.js', '/worker.js?v=1'];
  const html =
    [...sound, ...stale].map((src) => `<script src="${src}"></script>`).join('') +
    '<link rel=stylesheet href=/main.0e.css><script src=/post.3c.js integrity=sha256-old></script>';
  const head = { 'content-type': 'text/html', 'content-encoding': 'gzip', vary: 'Accept-Encoding' };
  const server = await listenHttp2((request, response) =>
    push(request, response, () =>
      response.writeHead(request.url === '/' ? 200 : 404, head).end(gzipSync(html)),
    ),
  );
  const { code, stdout } = await check(server, ['--json'], manifest);
  expect([code, ...JSON.parse(stdout).findings.map(({ problem }) => problem)]).toEqual([
    1,
    `The page names files of another build: ${stale.join(', ')}, /main.0e.css, /post.3c.js.`,
  ]);
});

test("a folder's page is checked behind its slash, and inlining is no fault", async () => {
  const document = 'guide/index.html';
  const assets = {
    ...APP.assets,
    [document]: { content: '<script defer src="/main.1a.js"></script>' },
  };
  const routes = [{ path: '/guide', document, assets: ['main.1a.js'] }];
  const manifest = createOutput({ ...APP, routes, assets });
  const server = closeAfterTest(await startServer('node', manifest, { options: { inline: true } }));
  expect(await verdict(server, [], manifest)).toEqual([0]);
});

test('a missing 103 is a fault with a fix, unless it is skipped', async () => {
  const server = await spoiled(() => {}, { earlyHints: false });
  expect((await check(server)).stdout).toMatch(/FAULT \(103\).*\n.*\n {2}Fix: Use pushMiddleware/);
  expect(await verdict(server, ['--skip', 'early-hints'])).toEqual([0]);
});

test('it contacts neither a CDN nor the target of a redirect', async () => {
  const contacted = jest.fn((_, response) => response.end());
  const other = await listenHttp1(contacted);
  const manifest = createOutput({ ...APP, routes: [page('/')], publicPath: `${other.origin}/` });
  const site = await listenHttp1((_, response) =>
    response.writeHead(302, { location: other.origin }).end(),
  );
  expect(await verdict(site, [], manifest)).toEqual([
    1,
    'fault http2',
    'warning status',
    'fault status',
  ]);
  expect(contacted).not.toHaveBeenCalled();
});

test('a site that is untrusted or down gives one line', async () => {
  const server = await spoiled(() => {});
  expect((await h2split(['check', server.origin, '--manifest', dist])).stderr).toMatch(
    /^.*is not trusted.*\n$/,
  );
  server.close();
  expect(await check(server)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^.*Cannot reach.*\n$/),
  });
});
