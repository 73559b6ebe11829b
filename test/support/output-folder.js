const { createHash } = require('node:crypto');
const path = require('node:path');
const zlib = require('node:zlib');
const { encodePath } = require('../../lib/manifest/url-path');
const { createProject, createPublicFolder, writeFiles } = require('./project');

const KINDS = { js: 'script', css: 'style', woff2: 'font', png: 'image', html: 'document' };

const filler = (name) => `/* ${name} */\n`.repeat(200);
const sha256 = (content) => createHash('sha256').update(content).digest('base64');

/**
 * Writes what a build would, without webpack. `assets` maps each name to the fields that differ
 * from the usual, and to its `content`. A name with a hash, as in `a.1f.js`, is immutable.
 */
function writeOutput(dir, { assets, unlisted = {}, ...manifest }) {
  const prefix = (manifest.publicPath ?? '/').replace(/^auto$/, '/');
  const files = { ...unlisted };
  const described = Object.entries(assets).map(([name, { content = filler(name), ...fields }]) => {
    const as = KINDS[path.extname(name).slice(1)] ?? 'other';
    const asset = { url: prefix + encodePath(name), as, size: Buffer.byteLength(content) };
    if (/\.[\da-f]+\.\w+$/.test(name)) asset.immutable = true;
    files[name] = content;
    if (['script', 'style', 'document'].includes(as)) {
      const br = (files[`${name}.br`] = zlib.brotliCompressSync(content));
      const gzip = (files[`${name}.gz`] = zlib.gzipSync(content));
      asset.encodings = { br: br.length, gzip: gzip.length };
    }
    return [name, { ...asset, ...fields }];
  });
  const whole = { version: 1, ...manifest, assets: Object.fromEntries(described) };
  writeFiles(dir, { ...files, 'push-manifest.json': JSON.stringify(whole) });
  return dir;
}

function createOutput(description) {
  return writeOutput(path.join(createProject({ 'secret.txt': 'secret' }), 'dist'), description);
}

function createPublicOutput(description) {
  const parent = createPublicFolder();
  writeFiles(parent, { 'secret.txt': 'secret' });
  return writeOutput(path.join(parent, 'dist'), description);
}

const MAIN = ['main.1a.js', 'main.2b.css'];
const page = (path, ...own) => ({ path, document: 'index.html', assets: [...MAIN, ...own] });

/** A single-page app with one of everything. */
const APP = {
  publicPath: '/',
  routes: [
    page('/', 'logo.6f.png', 'text.5e.woff2'),
    page('/blog/:slug', 'post.3c.js'),
    page('/users/:name'),
    page('/admin/*', 'admin.4d.js'),
    page('/feed.xml'),
    { path: '/about', document: 'about.html', assets: ['main.2b.css'] },
  ],
  fallback: { document: 'index.html', assets: ['main.1a.js'] },
  hashRoutes: [page('/hash', 'post.3c.js')],
  private: ['report.html'],
  assets: {
    'index.html': {},
    'about.html': {},
    'main.1a.js': {},
    'main.2b.css': {},
    'post.3c.js': {},
    'admin.4d.js': {},
    'text.5e.woff2': {},
    'logo.6f.png': {},
    'worker.js': {},
    'old.7a.js': { age: 1 },
  },
  unlisted: {
    'robots.txt': 'User-agent: *\n',
    'empty.txt': '',
    'report.html': 'report',
    'report.html.br': 'report',
    'docs/index.html': 'docs',
    '.env': 'secret',
    'docs/.git/config': 'secret',
    '.well-known/security.txt': 'Contact: mailto:security@example.com\n',
  },
};

module.exports = { APP, createOutput, createPublicOutput, filler, page, sha256, writeOutput };
