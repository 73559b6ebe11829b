// node bench/run.js minifiers [--app demo|real]
// Gives the same lowered, unminified files to each minifier.
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { brotliCompressSync } = require('node:zlib');
const { parse } = require('acorn');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { minifyScript } = require('../../lib/plugin/minify/script');
const { SCRATCH, loadApp } = require('../apps');
const { withWebpack } = require('../sides/bundlers');
const { printTable, ratio } = require('../table');

const TARGETS = [
  { query: 'chrome 80, safari 13.1, firefox 78', ecma: 2020 },
  { query: 'ie 11', ecma: 5 },
];

const MINIFIERS = {
  terser: (code, ecma) =>
    require('terser').minify(code, { ecma, compress: { passes: 2 }, format: { comments: false } }),
  'swc (supplied)': (code, ecma) => minifyScript(code, { ecma }),
  async oxc(code, ecma) {
    const { minify } = await import('oxc-minify');
    // ES2015 is the oldest target that it knows.
    const compress = { target: `es${Math.max(ecma, 2015)}` };
    const result = await minify('chunk.js', code, { compress, codegen: { legalComments: 'none' } });
    if (result.errors.length > 0) throw new Error(result.errors[0].message);
    return result;
  },
};

async function loweredScripts(app, targets) {
  const dist = path.join(SCRATCH, 'dist', `minifiers-${app.name}`);
  const transpile = { targets, polyfills: false };
  const plugins = [new H2SplitPlugin({ routes: app.routesOption, transpile, compress: false })];
  await withWebpack(app, dist, { plugins, optimization: { minimize: false } });
  const names = fs.readdirSync(dist).filter((file) => file.endsWith('.js'));
  return names.map((file) => fs.readFileSync(path.join(dist, file), 'utf8'));
}

function parses(code, ecmaVersion) {
  try {
    return Boolean(parse(code, { ecmaVersion }));
  } catch {
    return false;
  }
}

async function measure(minify, scripts, ecma) {
  await minify('', ecma);
  const before = process.cpuUsage();
  const outputs = await Promise.all(scripts.map(async (code) => (await minify(code, ecma)).code));
  const { user, system } = process.cpuUsage(before);
  return {
    seconds: (user + system) / 1e6,
    raw: Buffer.byteLength(outputs.join('')),
    brotli: outputs.reduce((sum, code) => sum + brotliCompressSync(code).length, 0),
    valid: outputs.every((code) => parses(code, ecma)),
  };
}

async function main() {
  const { values } = parseArgs({ strict: false, options: { app: { type: 'string' } } });
  for (const name of ['demo', 'real'].filter((name) => (values.app ?? name) === name)) {
    const app = loadApp(name).copy('minifiers');
    for (const { query, ecma } of TARGETS) {
      const scripts = await loweredScripts(app, query);
      const rows = [];
      let terser;
      for (const [label, minify] of Object.entries(MINIFIERS)) {
        const { seconds, raw, brotli, valid } = await measure(minify, scripts, ecma);
        terser ??= brotli;
        rows.push([label, raw, brotli, ratio(brotli, terser), seconds.toFixed(2), valid]);
      }
      const header = [
        'Minifier',
        'Minified',
        'Brotli',
        'Against terser',
        'CPU s',
        `Stays ES${ecma}`,
      ];
      printTable(`${name}: all scripts for ${query}`, header, rows);
    }
  }
}

main();
