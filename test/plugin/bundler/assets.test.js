const fs = require('node:fs');
const { brotliDecompressSync } = require('node:zlib');
const HtmlWebpackPlugin = require('html-webpack-plugin');
const { Compilation, sources } = require('webpack');
const { H2SplitPlugin } = require('../../..');
const { build } = require('../../support/build');
const { createProject } = require('../../support/project');
const { buildApp, modern, tryBuildApp, useChromium } = require('./transpile/setup');

const visit = useChromium();

/** Calls `change` with the assets, to set them as older plugins do. */
const setting =
  (change, stage = Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL) =>
  (compiler) =>
    compiler.hooks.thisCompilation.tap('set', (compilation) =>
      compilation.hooks.processAssets.tap({ name: 'set', stage }, change),
    );
const adding = (files, sourceOf = (content) => new sources.RawSource(content)) =>
  setting((assets) => {
    for (const [name, content] of Object.entries(files)) assets[name] = sourceOf(content);
  });
const bytesOf = ({ dist }, name) => fs.readFileSync(`${dist}/${name}`);

describe.each([
  ['source() and size()', (text) => ({ source: () => text, size: () => text.length })],
  ['only source()', (text) => ({ source: () => text })],
  ['a Buffer', (text) => ({ source: () => Buffer.from(text), size: () => text.length })],
  ['a Uint8Array', (text) => ({ source: () => new TextEncoder().encode(text), size: () => 1 })],
])('an asset with %s', (kind, sourceOf) => {
  // webpack's own hashing stops at a Uint8Array.
  const optimization = { realContentHash: kind !== 'a Uint8Array' };

  test('is minified, described and compressed', async () => {
    const files = {
      'extra.js': 'self.extra = 1 + 1;',
      'extra.css': 'a { color: red; }',
      'stats.json': JSON.stringify(Array(500).fill('é')),
      'about.html': '<script src="/extra.js"></script>',
    };
    const built = await build(createProject({ 'src/index.js': '' }), {
      optimization,
      plugins: [adding(files, sourceOf), new H2SplitPlugin()],
    });
    expect(built.read('extra.js')).toBe('self.extra=2;');
    expect(built.read('extra.css')).toBe('a{color:red}');
    expect(built.manifest.assets['stats.json'].size).toBe(Buffer.byteLength(files['stats.json']));
    expect(`${brotliDecompressSync(bytesOf(built, 'stats.json.br'))}`).toBe(files['stats.json']);
  });

  test.each([
    ['before', Compilation.PROCESS_ASSETS_STAGE_ADDITIONS],
    ['after', Compilation.PROCESS_ASSETS_STAGE_REPORT],
  ])("may stand for each of webpack's own, %s they are lowered", async (_, stage) => {
    const replacing = setting((assets) => {
      for (const name of Object.keys(assets)) assets[name] = sourceOf(`${assets[name].source()}`);
    }, stage);
    const built = await buildApp(
      { 'src/index.js': `done(${modern(7)});` },
      { optimization, plugins: [new HtmlWebpackPlugin(), replacing] },
    );
    expect((await visit(built.dist)).result).toBe(7);
  });
});

test.each([
  ['classic', {}],
  ['module', { output: { module: true }, experiments: { outputModule: true } }],
])('copied and emitted scripts of either kind run beside %s output', async (_, config) => {
  const built = await buildApp(
    {
      'src/cube.js': 'export default (longName) => longName ** 3;',
      'src/index.js': `
        const load = (url) => import(/* webpackIgnore: true */ url);
        Promise.all([load('/double.js'), load(new URL('./cube.js', import.meta.url).href)]).then(
          ([{ double }, cube]) => done([double(2), cube.default(2), self.sloppy()]));`,
    },
    {
      ...config,
      plugins: [
        adding({
          'double.js':
            'const factor = await 2; export const double = (longName) => longName * factor;',
          'classic.js': 'function sloppy(longName) { with ({ n: 010 }) return n + 1; }',
        }),
        new HtmlWebpackPlugin({
          templateContent: '<head><script src="/classic.js"></script></head>',
          scriptLoading: config.output ? 'module' : 'defer',
        }),
      ],
    },
  );
  expect((await visit(built.dist, { old: false })).result).toEqual([4, 8, 9]);
  expect(built.read('double.js')).not.toContain('longName');
});

test.each([
  ['broken.js', Buffer.from('let ='), 'Expression expected'],
  ['broken.css', Buffer.from('a { content: "b\n }'), 'A string is not closed'],
  ['latin1.js', Buffer.from('self.a = "\xe9";', 'latin1'), 'UTF-8'],
  ['sjis.css', Buffer.from('@charset "Shift_JIS"; a { b: "\x95\x5c" }', 'latin1'), 'UTF-8'],
  ['utf16.js', Buffer.from('\uFEFFself.a = 1;', 'utf16le'), 'UTF-8'],
])('%s keeps its bytes, with one warning', async (name, content, cause) => {
  const built = await tryBuildApp(
    { 'src/index.js': '' },
    { plugins: [adding({ [name]: content, 'fine.js': 'self.a = 1 + 1;' })] },
  );
  expect(built.errors).toEqual([]);
  expect(built.warnings).toEqual([expect.stringContaining(`${name} cannot be minified`)]);
  expect(built.warnings[0]).toContain(cause);
  expect(bytesOf(built, name)).toEqual(content);
  expect(built.read('fine.js')).toBe('self.a=2;');
});

test('a script with a byte-order mark means the same on a page of any encoding', async () => {
  const plugins = [adding({ 'marked.js': Buffer.from('\uFEFFself.a = "é";') })];
  const built = await buildApp({ 'src/index.js': '' }, { plugins });
  expect(built.read('marked.js')).toMatch(/^self\.a="\\(x|u00)e9";$/i);
});

test('a plain asset is written over the last release in place', async () => {
  const project = createProject({ 'src/index.js': '' });
  const release = (text) =>
    build(project, {
      plugins: [
        adding({ 'version.txt': text }, (content) => ({ source: () => content })),
        new H2SplitPlugin({ previous: 'dist' }),
      ],
    });
  await release('one');
  expect((await release('two')).read('version.txt')).toBe('two');
});
