const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');

/** Brotli bytes of the scripts: a page, a vendor file, and one too large to be held in memory. */
const SIZES = { small: 2e3, medium: 60e3, large: 2e6 };
const SHARED = ['runtime', 'vendor', 'main', 'router', 'dates', 'forms', 'layout'];

function routesOf(count) {
  const tails = ['', '/:id', '/:id/edit', '/archive/:year?', '/files/*'];
  return Array.from({ length: count }, (_, index) => ({
    path: `/section-${Math.floor(index / tails.length)}${tails[index % tails.length]}`,
    assets: [...SHARED, 'small'].map((name) => `${name}.1a2b3c4d.js`),
  }));
}

/** URLs that are spread evenly over the routes, with no two alike where a route has parameters. */
function urlsOf(routes, count) {
  return Array.from({ length: count }, (_, index) =>
    routes[(index * 7919) % routes.length].path.replace(/:\w+\??|\*/g, index),
  );
}

function writeSite(dir) {
  fs.rmSync(dir, { recursive: true, force: true });
  fs.mkdirSync(dir, { recursive: true });
  const assets = {};
  for (const stem of [...SHARED, ...Object.keys(SIZES)]) {
    const name = `${stem}.1a2b3c4d.js`;
    const content = randomBytes(SIZES[stem] ?? SIZES.small).toString('hex');
    const br = zlib.brotliCompressSync(content, {
      params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 1 },
    });
    fs.writeFileSync(path.join(dir, name), content);
    fs.writeFileSync(path.join(dir, `${name}.br`), br);
    assets[name] = { url: `/${name}`, as: 'script', immutable: true, encodings: { br: br.length } };
  }
  fs.writeFileSync(path.join(dir, 'index.html'), '<!doctype html><div id="root"></div>');
  const routes = routesOf(50).map((route) => ({ ...route, document: 'index.html' }));
  fs.writeFileSync(
    path.join(dir, 'push-manifest.json'),
    JSON.stringify({ version: 1, routes, assets }),
  );
  return routes;
}

module.exports = { SIZES, routesOf, urlsOf, writeSite };
