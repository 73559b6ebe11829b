const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http2 = require('node:http2');
const https = require('node:https');
const net = require('node:net');
const path = require('node:path');
const { buffer, text: readText } = require('node:stream/consumers');
const tls = require('node:tls');
const { ask, connect, eventually, get } = require('../support/http-client');
const { closeAfterTest } = require('../support/listen');
const { APP, createOutput, filler, page } = require('../support/output-folder');
const { createProject } = require('../support/project');
const { testCertificate } = require('../support/servers');

const { NGHTTP2_CANCEL, NGHTTP2_INTERNAL_ERROR, NGHTTP2_REFUSED_STREAM } = http2.constants;
// More than loopback's buffers take, so that the server is still sending when a test acts.
const LARGE = 40e6;
const MEDIUM = 900e3;

/** In a process of its own, where an uncaught error ends it and descriptors can be counted. */
const SERVER = `
  const { readdirSync } = require('node:fs');
  const server = require('h2-split-webpack-plugin/server').createServer(JSON.parse(process.argv[2]));
  server.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('warning', (warning) => { throw warning; });
  process.on('message', (message) => {
    if (message === 'close') server.close(() => process.disconnect());
    process.send(readdirSync('/dev/fd').length);
  });`;

async function start(options) {
  const dist = createOutput({
    ...APP,
    routes: [...APP.routes, page('/heavy', 'large.1.png', 'medium.2.png')],
    assets: { ...APP.assets, 'large.1.png': {}, 'medium.2.png': { content: Buffer.alloc(MEDIUM) } },
  });
  const large = path.join(dist, 'large.1.png');
  fs.truncateSync(large, LARGE);

  const { cert, key } = await testCertificate();
  const script = path.join(createProject({ 'server.js': SERVER }), 'server.js');
  const child = fork(script, [JSON.stringify({ dir: dist, cert, key, ...options })]);
  const exited = once(child, 'exit');
  closeAfterTest({ close: () => child.kill() });
  const [port] = await once(child, 'message');
  const tell = async (message) => {
    child.send(message);
    const [reply] = await Promise.race([once(child, 'message'), exited.then(() => [Infinity])]);
    return reply;
  };
  const idle = await tell('count');

  const server = { origin: `https://127.0.0.1:${port}`, port, cert, dist, large, exited, tell };
  server.session = () => {
    const session = connect(server);
    closeAfterTest({ close: () => session.destroy() });
    return session;
  };
  server.expectOpen = (count) =>
    eventually(async () => expect(await tell('count')).toBe(idle + count));
  server.expectSound = async () => {
    expect((await get(server, '/main.1a.js')).text).toBe(filler('main.1a.js'));
    await server.expectOpen(0);
  };
  return server;
}

/** Starts to download the large file, and reads none of it. */
const DOWNLOADS = {
  async 'HTTP/2'(server) {
    const session = server.session();
    const stream = session.request({ ':path': '/large.1.png' }).on('error', () => {});
    await once(stream, 'response');
    return { body: stream, leave: () => session.destroy() };
  },
  async 'HTTP/1.1'({ origin, cert }) {
    const request = https.get(`${origin}/large.1.png`, { ca: cert, agent: false });
    const [response] = await once(
      request.on('error', () => {}),
      'response',
    );
    return { body: response.on('error', () => {}), leave: () => request.destroy() };
  },
};

test('pushes that are refused or reset cost nothing else', async () => {
  const server = await start();
  for (const code of [NGHTTP2_REFUSED_STREAM, NGHTTP2_CANCEL, NGHTTP2_INTERNAL_ERROR]) {
    for (const isAtOnce of [true, false]) {
      const session = server.session();
      let promised = 0;
      session.on('stream', (stream) => {
        promised++;
        stream.on('error', () => {});
        if (isAtOnce) stream.close(code);
        else stream.once('data', () => stream.close(code));
      });
      expect(await readText(session.request({ ':path': '/heavy' }))).toBe(filler('index.html'));
      expect(promised).toBe(4);
      await server.expectOpen(1);
      session.destroy();
    }
  }
  await server.expectSound();
});

test('pushes of every size arrive whole, and that of a missing file is reset', async () => {
  const server = await start();
  const { pushes } = await get(server, '/heavy', {}, { push: true });
  expect(pushes.slice(2).map(({ body }) => body.length)).toEqual([LARGE, MEDIUM]);

  fs.rmSync(path.join(server.dist, 'main.2b.css'));
  const session = server.session();
  const failure = once(session, 'stream').then(([stream]) => once(stream, 'error'));
  expect(await readText(session.request({ ':path': '/about' }))).toBe(filler('about.html'));
  expect((await failure)[0].message).toMatch('NGHTTP2_INTERNAL_ERROR');
  session.destroy();
  await server.expectSound();
});

test('requests that are reset as soon as they are sent', async () => {
  const server = await start();
  const session = server.session().on('stream', (stream) => stream.on('error', () => {}).close());
  for (const url of Array(20).fill(['/heavy', '/large.1.png', '/main.1a.js', '/gone.js']).flat()) {
    const stream = session.request({ ':path': url }).on('error', () => {});
    await new Promise(setImmediate);
    stream.close(NGHTTP2_CANCEL);
  }
  session.destroy();
  await server.expectSound();
});

test('a hundred large answers at once on one connection', async () => {
  const server = await start();
  const session = connect(server, { enablePush: false });
  const answers = await Promise.all(
    Array.from({ length: 100 }, () => buffer(session.request({ ':path': '/medium.2.png' }))),
  );
  expect(new Set(answers.map(({ length }) => length))).toEqual(new Set([MEDIUM]));
  session.destroy();
});

describe.each(Object.keys(DOWNLOADS))('over %s', (protocol) => {
  const download = DOWNLOADS[protocol];

  test('a client that leaves in mid-body', async () => {
    const server = await start();
    const { leave } = await download(server);
    await server.expectOpen(2);
    leave();
    await server.expectSound();
  });

  test('a client that never reads is cut off', async () => {
    const server = await start({ timeout: 1500 });
    const { body } = await download(server);
    await server.expectOpen(0);
    await expect(buffer(body)).rejects.toThrow();
  });

  test('a file that is deleted while being sent arrives whole', async () => {
    const server = await start();
    const { body, leave } = await download(server);
    fs.rmSync(server.large);
    expect((await buffer(body)).length).toBe(LARGE);
    expect((await get(server, '/large.1.png')).status).toBe(404);
    leave();
    await server.expectSound();
  });

  test('a file that is cut short while being sent never looks complete', async () => {
    const server = await start();
    const { body, leave } = await download(server);
    fs.truncateSync(server.large, 1000);
    await expect(buffer(body)).rejects.toThrow(/NGHTTP2_INTERNAL_ERROR|aborted/);
    leave();
    await server.expectSound();
  });

  test('closing finishes the download, and waits for no idle connection', async () => {
    const server = await start();
    const idle = server.session();
    await ask(idle, '/robots.txt');
    const idleHttp1 = tls
      .connect({ host: '127.0.0.1', port: server.port, ca: server.cert })
      .resume();
    await once(idleHttp1, 'secureConnect');
    const { body } = await download(server);

    const ended = Promise.all([once(idle, 'close'), once(idleHttp1, 'close')]);
    await server.tell('close');
    await ended;
    expect((await buffer(body)).length).toBe(LARGE);
    expect(await server.exited).toEqual([0, null]);
  });
});

test('a failed TLS handshake, and one that never starts', async () => {
  const server = await start({ timeout: 1500 });
  const address = { host: '127.0.0.1', port: server.port };
  const closed = (socket) =>
    new Promise((resolve) =>
      socket
        .on('error', () => {})
        .on('close', resolve)
        .resume(),
    );
  await Promise.all([
    closed(net.connect(address).end('GET / HTTP/1.1\r\n\r\n')),
    closed(net.connect(address)),
    expect(once(tls.connect(address), 'secureConnect')).rejects.toThrow('self-signed'),
  ]);
  await server.expectOpen(0);
});

test('a client without ALPN gets HTTP/1.1', async () => {
  const server = await start();
  const socket = tls.connect({ host: '127.0.0.1', port: server.port, ca: server.cert });
  socket.write('GET /users/a HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
  expect(await readText(socket)).toMatch(/^HTTP\/1.1 200 OK.*main\.1a\.js/s);
  await server.expectSound();
});
