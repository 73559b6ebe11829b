const { spawn } = require('node:child_process');
const { generateKeyPairSync } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { CLI, ENV, h2split } = require('../support/cli');
const { ask, connect } = require('../support/http-client');
const { closeAfterTest, listenHttp1 } = require('../support/listen');
const { APP, createOutput } = require('../support/output-folder');
const { createProject } = require('../support/project');
const { testCertificate } = require('../support/servers');

const dist = createOutput(APP);

async function startServing(flags, env = ENV) {
  const child = spawn(process.execPath, [CLI, 'serve', dist, '--port', '0', ...flags], { env });
  closeAfterTest({ close: () => child.kill() });
  const [line] = await once(child.stdout, 'data');
  return { child, origin: /http\S+/.exec(line)[0] };
}

test('serve listens on loopback with a certificate of its own, and stops on a signal', async () => {
  const cache = createProject();
  const { child, origin } = await startServing([], { ...ENV, XDG_CACHE_HOME: cache });
  const file = path.join(cache, 'h2split/localhost.pem');
  expect([new URL(origin).hostname, fs.statSync(file).mode & 0o777]).toEqual(['127.0.0.1', 0o600]);

  expect((await ask(connect({ origin, cert: fs.readFileSync(file) }), '/')).pushes).toHaveLength(4);
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('serve --no-tls speaks plain HTTP', async () => {
  const { origin } = await startServing(['--no-tls']);
  expect((await fetch(`${origin}/about`)).headers.get('link')).toMatch('main.2b.css');
});

test('serve takes headers, a health path and a proxy, and logs all but the health checks', async () => {
  const api = await listenHttp1((request, response) => response.end('api'));
  const headers = ['--header', 'X-Team: a', '--header', 'x-team:b'];
  const others = ['--health', '/healthz', '--proxy', `/api=${api.origin}`, '--access-log'];
  const { child, origin } = await startServing(['--no-tls', ...headers, ...others]);
  const logged = once(child.stdout, 'data');
  expect((await fetch(`${origin}/healthz`)).headers.get('x-team')).toBe('a, b');
  expect(await (await fetch(`${origin}/api/a`)).text()).toBe('api');
  expect(`${await logged}`).toMatch(/^127.0.0.1 - - \[.*\] "GET \/api\/a HTTP\/1.1" 200 3 /);
});

async function expectRefusal(args, message) {
  const { code, stdout, stderr } = await h2split(args, { cwd: path.dirname(dist) });
  expect(stderr).toContain(message);
  expect([code, stdout, stderr.trim().split('\n').length]).toEqual([1, '', 1]);
}

test.each([
  ['srve dist', 'There is no command "srve"'],
  ['serve', 'takes one <dir>'],
  ['serve nowhere', 'There is no manifest at'],
  ['serve dist --prot 1', 'has no flag --prot'],
  ['serve dist --port', '--port needs a value'],
  ['serve dist --port 1 --port 2', '--port is given twice'],
  ['serve dist --port 99999', 'from 0 to 65535'],
  ['serve dist --cert gone.pem --key gone.pem', 'The certificate gone.pem cannot be read'],
  ['serve dist --cert secret.txt --key secret.txt', 'secret.txt holds no certificate'],
  ['serve dist --header DENY', '--header takes a name and a value'],
  ['serve dist --header a:b\r\nc:d', 'is not a header'],
  ['serve dist --header Content-Length:5', 'cannot be the same for every response'],
  ['serve dist --proxy /api=localhost:3000', 'no server to proxy to'],
  ['serve dist --proxy /a=http://127.0.0.1:1 --proxy /a/=http://127.0.0.1:2', 'two servers for /a'],
  ['serve dist --not-found gone.html', 'There is no gone.html'],
  ['serve dist --health healthz', 'a path such as "/healthz"'],
  ['nginx dist --no-tls --listen 80;x', 'no address to listen on'],
  ['nginx dist --include --listen 80', '--listen has no effect with --include'],
  ['nginx dist --include --nginx-version new', 'not an NGINX version'],
  ['nginx dist --include --proxy localhost:3000', 'no server to proxy to'],
  ['export dist', 'Add --format headers or --format push_manifest'],
  ['check example', 'not the URL of a site'],
])('h2split %s says: %s', (args, message) => expectRefusal(args.split(' '), message));

test('a busy port and a wrong key each name the cause', async () => {
  const { port } = await listenHttp1();
  await expectRefusal(
    ['serve', dist, '--port', `${port}`],
    `Port ${port} on 127.0.0.1 is already in use`,
  );

  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const dir = createProject({ 'key.pem': privateKey.export({ type: 'pkcs8', format: 'pem' }) });
  const { file } = await testCertificate();
  await expectRefusal(
    ['serve', dist, '--cert', file, '--key', `${dir}/key.pem`],
    'is not the key of',
  );
});
