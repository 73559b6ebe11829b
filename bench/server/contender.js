// One server in a process of its own. It answers each message with its CPU time and memory.
const fs = require('node:fs');
const http = require('node:http');
const http2 = require('node:http2');
const { createServer, loadManifest, pushMiddleware } = require('h2-split-webpack-plugin/server');
const sirv = require('sirv');

const { name, protocol, dir, cert, key } = JSON.parse(process.argv[2]);
// A flat string: V8 measures a joined one more slowly or not, by when the collector first met it.
const PAGE = Buffer.from('<!doctype html>'.padEnd(2000)).toString();
const HTML = 'text/html; charset=utf-8';

const HANDLERS = {
  sirv: () =>
    sirv(dir, { brotli: true, gzip: true, etag: true, immutable: true, maxAge: 31536000 }),
  files() {
    const push = pushMiddleware({ manifest: dir, serve: 'site' });
    return (request, response) => push(request, response, () => response.writeHead(404).end());
  },
  bare() {
    const link = loadManifest(dir)
      .routes[0].assets.map((file) => `</${file}>; rel=preload; as=script`)
      .join(', ');
    return (request, response) => {
      response.stream?.additionalHeaders({ ':status': 103, link });
      response.writeHead(200, { 'content-type': HTML, link }).end(PAGE);
    };
  },
  middleware() {
    const push = pushMiddleware({ manifest: dir });
    return (request, response) =>
      push(request, response, () => response.writeHead(200, { 'content-type': HTML }).end(PAGE));
  },
};

function start() {
  if (name === 'server' || (name === 'files' && protocol === 'HTTP/2'))
    return createServer({ dir, cert, key });
  const handler = HANDLERS[name]();
  if (protocol === 'HTTP/1.1') return http.createServer(handler);
  return http2.createSecureServer({ cert, key, maxSessionMemory: 64 }, handler);
}

const server = start().listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
process.on('message', (message) => {
  if (message === 'collect') global.gc();
  const { user, system } = process.cpuUsage();
  const { heapUsed, external, rss } = process.memoryUsage();
  const descriptors = fs.readdirSync('/dev/fd').length;
  process.send({ microseconds: user + system, live: heapUsed + external, rss, descriptors });
});
