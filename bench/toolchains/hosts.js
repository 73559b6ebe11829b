const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { brotliCompressSync } = require('node:zlib');
const { lookup } = require('mrmime');
const { firstMatch } = require('../../test/support/output');
const { testCertificate } = require('../../test/support/servers');

/** A host for the build without the plugin. It sends brotli at level 11, as the plugin writes it. */
async function servePlain(dist, publicPath = '/') {
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const name = path.extname(pathname) ? pathname.replace(publicPath, '') : 'index.html';
    const file = path.join(dist, name);
    if (!fs.existsSync(file)) return response.writeHead(404).end();

    const plain = fs.readFileSync(file);
    const compressed = brotliCompressSync(plain);
    const body = compressed.length < plain.length ? compressed : plain;
    if (body === compressed) response.setHeader('content-encoding', 'br');
    response.writeHead(200, { 'content-type': lookup(file), 'content-length': body.length });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** `h2split serve`, from the copy that is installed in `project`. */
async function serveWithPlugin(project, dist) {
  const { file } = await testCertificate();
  const args = ['serve', dist, '--port', '0', '--cert', file, '--key', file];
  const server = spawn(process.execPath, ['node_modules/.bin/h2split', ...args], { cwd: project });
  const [origin] = await firstMatch(server, /https:\/\/127\.0\.0\.1:\d+/);
  return { origin, close: () => server.kill() };
}

module.exports = { servePlain, serveWithPlugin };
