const { once } = require('node:events');
const http2 = require('node:http2');
const { setTimeout: sleep } = require('node:timers/promises');
const { startContender } = require('./load');

const STEPS = 5;
// nghttp2 ends a connection that resets more than a thousand streams in a burst.
const REQUESTS_PER_CONNECTION = 2000;
const IN_FLIGHT = 20;

/** Resolves to whether the answer was as it should be. Every tenth is aborted in mid-body. */
function request(session, index, pages) {
  const isAborted = index % 10 === 0;
  const whole = index % 2 ? pages[index % pages.length] : '/small.1a2b3c4d.js';
  const path = isAborted ? `/${index % 100 ? 'medium' : 'large'}.1a2b3c4d.js` : whole;
  const stream = session.request({
    ':path': path,
    'accept-encoding': isAborted ? 'identity' : 'br',
  });
  let [head, bytes] = [{}, 0];
  stream.on('response', (headers) => (head = headers));
  stream.on('data', (chunk) => {
    bytes += chunk.length;
    if (isAborted) stream.close(http2.constants.NGHTTP2_CANCEL);
  });
  return new Promise((resolve) => {
    stream.on('error', () => resolve(false));
    stream.on('close', () =>
      resolve(head[':status'] === 200 && (isAborted || bytes === Number(head['content-length']))),
    );
  });
}

/** The server's memory after each fifth of the requests, and how many of them went wrong. */
async function endure(dir, pages, total) {
  const server = await startContender('server', 'HTTP/2', dir);
  const samples = [];
  let [sent, errors] = [0, 0];
  while (sent < total) {
    const session = http2.connect(server.origin, {
      ca: server.cert,
      settings: { enablePush: false },
    });
    const end = sent + REQUESTS_PER_CONNECTION;
    const work = async () => {
      while (sent < end) if (!(await request(session, sent++, pages))) errors++;
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, work));
    session.close();
    await once(session, 'close');
    if (sent % (total / STEPS) === 0) {
      await server.usage('collect');
      await sleep(200);
      samples.push({ sent, ...(await server.usage('collect')) });
    }
  }
  server.stop();
  return { samples, errors };
}

module.exports = { endure };
