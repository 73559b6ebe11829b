const { execFile } = require('node:child_process');
const { once } = require('node:events');
const { text: readText } = require('node:stream/consumers');
const { promisify } = require('node:util');
const http2wrapper = require('http2-wrapper');
const { eventually } = require('../support/http-client');
const { closeAfterTest } = require('../support/listen');
const { APP, createOutput, filler } = require('../support/output-folder');
const { ROOT } = require('../support/project');
const { SERVERS, startServer } = require('../support/servers');

const FILES = ['main.2b.css', 'main.1a.js', 'post.3c.js'];

test("http2-wrapper's sessions receive the pushes", async () => {
  const { origin, cert } = closeAfterTest(await startServer('node', createOutput(APP)));
  const agent = new http2wrapper.Agent();
  agent.settings = { ...agent.settings, enablePush: true };
  closeAfterTest({ close: () => agent.destroy() });
  const pushes = [];
  agent.on('session', (session) => session.on('stream', (stream) => pushes.push(readText(stream))));

  const [response] = await once(
    http2wrapper.get(`${origin}/blog/a`, { agent, ca: cert }),
    'response',
  );
  expect(await readText(response)).toBe(filler('index.html'));
  expect(await Promise.all(pushes)).toEqual(FILES.map(filler));
});

test.each(SERVERS)(
  '%s ends a small file with its last byte, not behind other files',
  async (kind) => {
    const { origin } = closeAfterTest(await startServer(kind, createOutput(APP)));
    const { stdout } = await promisify(execFile)('nghttp', ['-nv', `${origin}/main.2b.css`]);
    const frames = [...stdout.matchAll(/recv DATA frame <length=(\d+), flags=0x0(\d)/g)];
    const lengthsAndEnds = frames.map(([, length, flags]) => [Number(length), flags === '1']);
    expect(lengthsAndEnds).toEqual([[expect.any(Number), true]]);
  },
);

test.each(SERVERS)('got, with its cache on, asks %s for no hashed file twice', async (kind) => {
  const flags = ['--trust-files'];
  const server = closeAfterTest(await startServer(kind, createOutput(APP), { flags }));
  const names = [...FILES, ...FILES, 'index.html', 'index.html'];
  // got is an ES module, which Jest cannot load.
  const script = `import got from 'got';
    const [prefixUrl, certificateAuthority, names] = JSON.parse(process.argv[1]);
    const client = got.extend({ prefixUrl, cache: new Map(), https: { certificateAuthority } });
    for (const name of names) process.stdout.write(await client(name).text());`;
  const args = [
    '--input-type=module',
    '-e',
    script,
    JSON.stringify([server.origin, server.cert, names]),
  ];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT });
  expect(stdout).toBe(names.map(filler).join(''));
  await eventually(() =>
    expect(server.requests().map(({ url, status }) => `${url} ${status}`)).toEqual([
      ...FILES.map((name) => `/${name} 200`),
      '/index.html 200',
      '/index.html 304',
    ]),
  );
});
