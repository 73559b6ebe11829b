const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { lookup } = require('mrmime');

/** A host that knows nothing of the manifest. `requests` lists the paths that it was asked for. */
async function serveStatic(dir, { headers = {}, beforeAnswer = () => {} } = {}) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    if (pathname !== '/favicon.ico') requests.push(pathname);
    await beforeAnswer(pathname);

    const file = path.join(dir, path.extname(pathname) ? decodeURI(pathname) : 'index.html');
    if (!fs.existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': lookup(file) ?? 'text/plain', ...headers });
    response.end(fs.readFileSync(file));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

module.exports = { serveStatic };
