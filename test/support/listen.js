const { once } = require('node:events');
const http = require('node:http');
const http2 = require('node:http2');
const { setTimeout: sleep } = require('node:timers/promises');
const { Server: TlsServer } = require('node:tls');
const { testCertificate } = require('./servers');

const closers = [];

afterEach(() => Promise.all(closers.splice(0).map((close) => close())));

/** Closes `thing` when the test ends. */
function closeAfterTest(thing) {
  closers.push(() => thing.close());
  return thing;
}

/** Listens on a free loopback port until the test ends: `{ origin, port, cert, server }`. */
async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) =>
    sockets.add(socket.on('close', () => sockets.delete(socket))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return closeAfterTest({
    server,
    port,
    origin: `${server instanceof TlsServer ? 'https' : 'http'}://127.0.0.1:${port}`,
    cert: (await testCertificate()).cert,
    close() {
      server.close();
      sockets.forEach((socket) => socket.destroy());
    },
  });
}

const listenHttp1 = (handler) => listen(http.createServer(handler));

async function listenHttp2(handler) {
  const { cert, key } = await testCertificate();
  return listen(http2.createSecureServer({ cert, key, allowHTTP1: true }, handler));
}

/**
 * For a browser that must act on a 103. Chromium drops one that comes before it starts to read the
 * response, as happens on a busy loopback, so requests for pages arrive as late as over a network.
 */
const listenWithLatency = (handler) =>
  listenHttp2(async (request, response) => {
    if (request.headers['sec-fetch-dest'] === 'document') await sleep(300);
    handler(request, response);
  });

module.exports = { closeAfterTest, listen, listenHttp1, listenHttp2, listenWithLatency };
