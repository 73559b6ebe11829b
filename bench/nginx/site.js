const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { routesOf } = require('../server/site');

const SHARED = ['runtime', 'vendor', 'main'];
const hashOf = (text) => createHash('sha256').update(text).digest('hex');
const nameOf = (stem) => `${stem}.${hashOf(stem).slice(0, 8)}.js`;
const textOf = (stem, lines) =>
  Array.from({ length: lines }, (_, n) => hashOf(stem + n)).join('\n');

/** A site whose every route has a chunk of its own, so that no two share their hints. */
function writeSite(dir, routeCount) {
  fs.rmSync(dir, { recursive: true, force: true });
  fs.mkdirSync(dir, { recursive: true });
  const stems = Array.from({ length: routeCount }, (_, index) => `route-${index}`);
  const assets = {};
  for (const stem of [...SHARED, ...stems]) {
    const [name, content] = [nameOf(stem), textOf(stem, 60)];
    const gzip = zlib.gzipSync(content);
    fs.writeFileSync(path.join(dir, name), content);
    fs.writeFileSync(path.join(dir, `${name}.gz`), gzip);
    assets[name] = {
      url: `/${name}`,
      as: 'script',
      immutable: true,
      successors: `${stem}.*.js`,
      encodings: { gzip: gzip.length },
    };
  }
  fs.writeFileSync(path.join(dir, 'index.html'), `<!doctype html>${textOf('page', 20)}`);
  const routes = routesOf(routeCount).map((route, index) => ({
    path: route.path,
    document: 'index.html',
    assets: [...SHARED, stems[index]].map(nameOf),
  }));
  fs.writeFileSync(
    path.join(dir, 'push-manifest.json'),
    JSON.stringify({ version: 1, routes, assets }),
  );
  return routes;
}

module.exports = { writeSite };
