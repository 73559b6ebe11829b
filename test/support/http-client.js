const { once } = require('node:events');
const http = require('node:http');
const http2 = require('node:http2');
const https = require('node:https');
const { buffer } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');

const NAVIGATION = { accept: 'text/html,*/*;q=0.8', 'sec-fetch-dest': 'document' };

function connect({ origin, cert }, settings = {}) {
  return http2.connect(origin, { ca: cert, settings }).on('error', () => {});
}

/** One request on a session: `{ status, headers, body, text, early, pushes }`. Paths go as given. */
async function ask(session, path, headers = {}) {
  const [early, pushes] = [[], []];
  const onPush = (stream, promised) =>
    pushes.push(read(stream, 'push').then((answer) => ({ ...answer, promised })));
  session.on('stream', onPush);
  const stream = session.request({ ':path': path, ...headers }, { endStream: true });
  stream.on('headers', (head) => early.push(head));
  try {
    return { ...(await read(stream, 'response')), early, pushes: await Promise.all(pushes) };
  } finally {
    session.off('stream', onPush);
  }
}

async function read(stream, event) {
  const [[headers], body] = await Promise.all([once(stream, event), buffer(stream)]);
  return { status: headers[':status'], headers, body, text: body.toString() };
}

/** As `ask`, on a connection of its own. It takes pushes only if `push` is set. */
async function get(server, path, headers, { push = false } = {}) {
  const session = connect(server, { enablePush: push });
  try {
    return await ask(session, path, headers);
  } finally {
    session.destroy();
  }
}

async function getHttp1({ origin, cert }, path, headers = {}, method = 'GET') {
  const early = [];
  const transport = origin.startsWith('https') ? https : http;
  const request = transport.request(origin, { path, headers, method, ca: cert, agent: false });
  request.on('information', (head) => early.push(head.headers)).end();
  const [response] = await once(request, 'response');
  const body = await buffer(response);
  return { status: response.statusCode, headers: response.headers, body, text: `${body}`, early };
}

const hinted = ({ link = '' }) => [...link.matchAll(/<([^>]*)>/g)].map(([, url]) => url);
const pushed = ({ pushes }) => pushes.map(({ promised }) => promised[':path']);

/** Waits until `check` no longer throws. */
async function eventually(check) {
  for (const deadline = Date.now() + 60_000; ; await sleep(20)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

module.exports = { NAVIGATION, ask, connect, eventually, get, getHttp1, hinted, pushed };
