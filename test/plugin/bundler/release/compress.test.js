const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { build } = require('../../../support/build');
const { writeFiles } = require('../../../support/project');
const { appConfig, createApp, emitting, pageSource, snapshot, stem } = require('../app');

const copiesIn = (dist) => Object.keys(snapshot(dist)).filter((name) => /\.(br|gz)$/.test(name));
const TEXT = 'text '.repeat(100);

afterEach(() => jest.restoreAllMocks());

test('each copy decodes to its file, and has the size that the manifest says', async () => {
  const { manifest, dist } = await build(createApp(), appConfig());
  const read = (name) => fs.readFileSync(path.join(dist, name));
  expect(copiesIn(dist)).toHaveLength(10);
  for (const [name, { encodings }] of Object.entries(manifest.assets)) {
    expect(zlib.brotliDecompressSync(read(`${name}.br`))).toEqual(read(name));
    expect(zlib.gunzipSync(read(`${name}.gz`))).toEqual(read(name));
    expect(encodings).toEqual({ br: read(`${name}.br`).length, gzip: read(`${name}.gz`).length });
  }
});

test('only files that gain get copies', async () => {
  const files = { 'a.svg': TEXT, 'a.json': TEXT, 'a.wasm': TEXT, 'a.png': TEXT, 'a.js.map': TEXT };
  const plugins = [emitting({ ...files, 'a.txt': randomBytes(500) })];
  const { dist } = await build(createApp(), appConfig({}, { plugins }));
  expect(copiesIn(dist).filter((name) => /^a\..*\.br$/.test(name))).toEqual([
    'a.json.br',
    'a.svg.br',
    'a.wasm.br',
  ]);
});

test.each([
  ['production', false, false],
  ['development', undefined, false],
  ['development', true, true],
])('in %s with compress: %s', async (mode, compress, expected) => {
  const { dist } = await build(createApp(), appConfig({ compress }, { mode }));
  expect(copiesIn(dist).length > 0).toBe(expected);
});

test('another plugin’s copy is used, not overwritten', async () => {
  const copy = zlib.gzipSync(TEXT, { level: 0 });
  const plugins = [emitting({ 'a.txt': TEXT, 'a.txt.gz': copy })];
  const { manifest } = await build(createApp(), appConfig({}, { plugins }));
  expect(manifest.assets['a.txt'].encodings.gzip).toBe(copy.length);
  expect(manifest.assets['a.txt.gz']).toBeUndefined();
});

test('a build without copies removes those that NGINX would send for its files', async () => {
  const app = createApp();
  await build(app, appConfig());
  const { dist } = await build(app, appConfig({}, { mode: 'development' }));
  expect(copiesIn(dist).map(stem)).toContain('home.js.br');
  expect(copiesIn(dist)).not.toContain('index.html.br');
});

test.each([
  ['webpack’s cache', {}, (app) => ({ cache: { type: 'filesystem', cacheDirectory: `${app}/c` } })],
  ['the previous release', { previous: 'dist' }, () => ({})],
])('with %s, only changed files are compressed again', async (_, options, configOf) => {
  const app = createApp();
  await build(app, appConfig(options, configOf(app)));
  writeFiles(app, { 'src/post.js': pageSource('edited', 2) });
  const spy = jest.spyOn(zlib, 'brotliCompress');
  const { manifest, read } = await build(app, appConfig(options, configOf(app)));

  const inputs = spy.mock.calls.map(([content]) => content.toString());
  const compressed = Object.keys(manifest.assets).filter((name) => inputs.includes(read(name)));
  expect(compressed.map(stem)).toEqual(['index.html', 'post.js', 'runtime.js']);
});
