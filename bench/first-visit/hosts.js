// Each host resolves to `{ port, close }`, and speaks HTTP/2 over TLS.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http2 = require('node:http2');
const path = require('node:path');
const { lookup } = require('mrmime');
const { firstMatch } = require('../../test/support/output');
const { testCertificate } = require('../../test/support/servers');
const { hashOf } = require('../hash');

function responseFor(file) {
  const isBrotli = fs.existsSync(`${file}.br`);
  const body = fs.readFileSync(isBrotli ? `${file}.br` : file);
  const headers = {
    'content-type': lookup(file) ?? 'application/octet-stream',
    'content-length': body.length,
    ...(isBrotli && { 'content-encoding': 'br' }),
    'cache-control': file.endsWith('.html') ? 'no-cache' : 'public, max-age=31536000, immutable',
    etag: `"${hashOf(body).slice(0, 16)}"`,
  };
  return { headers, body };
}

/** Sends files from memory with brotli and no hints. It never reads a manifest. */
async function plainHost(dist) {
  const responses = new Map();
  for (const name of fs.readdirSync(dist, { recursive: true })) {
    const file = path.join(dist, name);
    if (fs.statSync(file).isFile()) responses.set(`/${name}`, responseFor(file));
  }

  const { cert, key } = await testCertificate();
  const server = http2.createSecureServer({ cert, key });
  // Not the `request` event: its responses end with a frame of their own, which waits behind the
  // other files' bytes. A web server ends a file with its last byte.
  server.on('stream', (stream, request) => {
    stream.on('error', () => {});
    const name = decodeURI(new URL(request[':path'], 'https://127.0.0.1').pathname);
    const found = path.extname(name)
      ? responses.get(name)
      : (responses.get(path.posix.join(name, 'index.html')) ?? responses.get('/index.html'));
    if (!found) return stream.respond({ ':status': 404 }, { endStream: true });
    const { headers, body } = found;
    if (request['if-none-match'] === headers.etag) return stream.respond({ ':status': 304 });
    stream.respond(headers);
    stream.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, close: () => server.close() };
}

const serveCommand = (checkout) => [path.join(checkout, 'lib/cli/index.js'), 'serve'];

/** Those of `flags` that this checkout's `h2split serve` does not have. */
function missingFlags(checkout, flags) {
  const help = execFileSync(process.execPath, [...serveCommand(checkout), '--help']).toString();
  return flags.filter((flag) => !help.split(/[\s,]+/).includes(flag));
}

async function h2splitServe(dist, checkout, flags) {
  const { file } = await testCertificate();
  const args = [dist, '--port', '0', '--cert', file, '--key', file, ...flags];
  const server = spawn(process.execPath, [...serveCommand(checkout), ...args]);
  server.stderr.pipe(process.stderr, { end: false });
  const [, port] = await firstMatch(server, /https:\/\/127\.0\.0\.1:(\d+)/);
  return { port: Number(port), close: () => server.kill() };
}

module.exports = { h2splitServe, missingFlags, plainHost };
