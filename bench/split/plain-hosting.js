const fs = require('node:fs');
const path = require('node:path');
const { brotliCompressSync } = require('node:zlib');

const KINDS = { '.js': 'script', '.css': 'style', '.html': 'document' };

/** Lets `createServer` serve any bundler's output with brotli, and with nothing to hint. */
function writeManifestWithoutHints(dist) {
  const assets = {};
  for (const name of fs.readdirSync(dist, { recursive: true })) {
    const file = path.join(dist, name);
    if (!fs.statSync(file).isFile() || /\.(br|gz|json)$/.test(name)) continue;

    const as = KINDS[path.extname(name)] ?? 'other';
    assets[name] = { url: `/${name}`, as, immutable: as !== 'document' };
    if (as === 'other') continue;
    const compressed = brotliCompressSync(fs.readFileSync(file));
    fs.writeFileSync(`${file}.br`, compressed);
    assets[name].encodings = { br: compressed.length };
  }
  const manifest = {
    version: 1,
    routes: [],
    fallback: { document: 'index.html', assets: [] },
    assets,
  };
  fs.writeFileSync(path.join(dist, 'push-manifest.json'), JSON.stringify(manifest));
}

module.exports = { writeManifestWithoutHints };
