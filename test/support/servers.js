const { createHash } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { createServer } = require('../../lib/server');
const { developmentCertificate } = require('../../lib/server/certificate');
const { startApache } = require('./apache');
const { startCaddy } = require('./caddy');
const { generateConfig, startNginx } = require('./nginx');

const SERVERS = ['node', 'nginx'];
const WEB_SERVERS = ['nginx', 'apache', 'caddy'];
const SCRATCH = path.resolve(__dirname, '../../.tmp');

let certificate;

/** `{ cert, key, file }`, the same for every server of a process. */
function testCertificate() {
  certificate ??= developmentCertificate(path.join(SCRATCH, 'cache')).then(({ cert, key }) => {
    // Another process may replace the kept file, so NGINX gets one that is named by its content.
    const file = path.join(SCRATCH, 'cache', `${createHash('sha1').update(key).digest('hex')}.pem`);
    if (!fs.existsSync(file)) fs.writeFileSync(file, `${cert}\n${key}\n`);
    return { cert, key, file };
  });
  return certificate;
}

/**
 * Serves `dist` over TLS on a free loopback port, from `'node'` or from one of `WEB_SERVERS`.
 * `options` go to `createServer`, and `flags` to the command that prints the config.
 *
 * `requests()` gives the finished requests as `{ method, url, status, encoding, bytes }`.
 * `reload()` resolves once the server answers by the manifest that is now in `dist`.
 */
async function startServer(kind, dist, { options = {}, flags = [] } = {}) {
  const { cert, key, file } = await testCertificate();
  const server = await (kind === 'node'
    ? startNode({ dir: dist, cert, key, ...options })
    : startWebServer(kind, (port) =>
        generateConfig(
          dist,
          ['--listen', `127.0.0.1:${port}`, '--cert', file, '--key', file, ...flags],
          kind,
        ),
      ));

  let skipped = 0;
  return {
    ...server,
    origin: `https://127.0.0.1:${server.port}`,
    cert,
    requests: () => server.log().slice(skipped),
    clearRequests: () => void (skipped = server.log().length),
  };
}

/** `configure(port)` gives what `h2split` prints, and any lines of the team's. */
function startWebServer(kind, configure) {
  return { nginx: startNginx, apache: startApache, caddy: startCaddy }[kind](configure);
}

async function startNode(options) {
  const [log, problems, sockets] = [[], [], new Set()];
  const server = createServer({ onWarning: (message) => problems.push(message), ...options });
  server.on('connection', (socket) =>
    sockets.add(socket.on('close', () => sockets.delete(socket))),
  );
  server.prependListener('request', ({ method, url }, response) => {
    const entry = { method, url };
    const { writeHead } = response;
    response.writeHead = (status, headers) => {
      const bytes = method === 'HEAD' ? 0 : (headers['content-length'] ?? 0);
      log.push({ ...entry, status, encoding: headers['content-encoding'] ?? '', bytes });
      return writeHead.call(response, status, headers);
    };
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: server.address().port,
    log: () => log,
    problems: () => problems,
    // The first request that comes a quarter of a second after the last check looks again.
    reload: () => sleep(300),
    async close() {
      const closed = once(server.close(), 'close');
      sockets.forEach((socket) => socket.destroy());
      await closed;
    },
  };
}

module.exports = { SERVERS, WEB_SERVERS, startServer, startWebServer, testCertificate };
