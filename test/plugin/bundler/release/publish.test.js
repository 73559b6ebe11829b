const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { Volume, createFsFromVolume } = require('memfs');
const webpack = require('webpack');
const { build, configFor, tryBuild } = require('../../../support/build');
const { writeFiles } = require('../../../support/project');
const { appConfig, createApp, fileOf, pageSource, snapshot } = require('../app');

const EDIT = { 'src/post.js': pageSource('edited', 2) };
const SYNTAX_ERROR = { 'src/post.js': 'export default (' };

const throwingIn = (hook) => (compiler) =>
  compiler.hooks[hook].tap({ name: 'test', stage: 1000 }, () => {
    throw new Error('interrupted');
  });

describe.each([
  ['alone', {}],
  ['as its own previous', { previous: 'dist', keepReleases: 0 }],
])('a failed build leaves the last good one whole, in a folder %s', (_, options) => {
  const output = { clean: true };
  const emitOnErrors = { optimization: { emitOnErrors: true } };
  const lateError = { performance: { hints: 'error', maxAssetSize: 1 } };

  test.each([
    ['a syntax error', SYNTAX_ERROR, {}, {}],
    ['a syntax error with emitOnErrors', SYNTAX_ERROR, {}, emitOnErrors],
    ['a budget with emitOnErrors', EDIT, { budget: 1 }, emitOnErrors],
    ['an error after webpack has written', EDIT, {}, lateError],
  ])('%s', async (_, edit, failing, config) => {
    const app = createApp();
    const { dist } = await build(app, appConfig(options, { output }));
    const before = snapshot(dist);
    writeFiles(app, edit);
    const { errors } = await tryBuild(
      app,
      appConfig({ ...options, ...failing }, { output, ...config }),
    );
    expect(errors).not.toEqual([]);
    expect(snapshot(dist)).toMatchObject(before);
  });
});

test.each(['emit', 'assetEmitted', 'afterEmit'])(
  'a build that stops in %s loses nothing from previous, and the next one tidies up',
  async (hook) => {
    const app = createApp();
    const config = (plugins = []) =>
      appConfig({ previous: 'dist', keepReleases: 0 }, { output: { clean: true }, plugins });
    const { dist } = await build(app, config());
    const before = snapshot(dist);
    writeFiles(app, EDIT);
    await expect(tryBuild(app, config([throwingIn(hook)]))).rejects.toThrow('interrupted');
    expect(snapshot(dist)).toMatchObject(before);

    const { manifest, read } = await build(app, config());
    expect(read('index.html')).toContain(fileOf(manifest, 'runtime.js'));
    expect(fs.readdirSync(dist).filter((name) => name.endsWith('.js'))).toHaveLength(4);
  },
);

test('a first build that fails writes no manifest', async () => {
  const config = appConfig({}, { optimization: { emitOnErrors: true } });
  const { dist } = await tryBuild(createApp(SYNTAX_ERROR), config);
  expect(fs.readdirSync(dist)).toContain('index.html');
  expect(fs.readdirSync(dist)).not.toContain('push-manifest.json');
});

test('a failed development build shows its error in the page, under the last manifest', async () => {
  const app = createApp();
  const config = () => appConfig({}, { mode: 'development', output: { clean: true } });
  const { manifest } = await build(app, config());
  writeFiles(app, SYNTAX_ERROR);
  const failed = await tryBuild(app, config());
  expect(failed.read('post.js')).toContain('Module parse failed');
  expect(failed.manifest).toEqual(manifest);
});

test('a hashed file or copy that an interrupted build cut short is written again', async () => {
  const app = createApp();
  const { dist, manifest } = await build(app, appConfig());
  const before = snapshot(dist);
  const name = fileOf(manifest, 'post.js');
  writeFiles(dist, { [name]: 'cut', [`${name}.br`]: 'cut' });
  await build(app, appConfig());
  expect(snapshot(dist)).toEqual(before);
});

test('the manifest is replaced in one step, after every file that it lists', async () => {
  const app = createApp();
  const { dist } = await build(app, appConfig());
  const file = path.join(dist, 'push-manifest.json');
  const opened = fs.openSync(file);
  const old = fs.readFileSync(file, 'utf8');

  writeFiles(app, EDIT);
  const order = [];
  const recorder = ({ hooks }) => hooks.assetEmitted.tap('test', (name) => order.push(name));
  await build(app, appConfig({}, { plugins: [recorder] }));
  expect(order.indexOf('push-manifest.json')).toBe(order.length - 1);
  expect(fs.readFileSync(opened, 'utf8')).toBe(old);
  expect(fs.readFileSync(file, 'utf8')).not.toBe(old);
  fs.closeSync(opened);
});

test('a dev server’s memory file system gets the manifest, and the disk nothing', async () => {
  const app = createApp();
  const compiler = webpack(configFor(app, appConfig({ report: true }, { mode: 'development' })));
  const memory = (compiler.outputFileSystem = createFsFromVolume(new Volume()));
  await promisify(compiler.run).call(compiler);
  await promisify(compiler.close).call(compiler);
  expect(JSON.parse(memory.readFileSync(`${app}/dist/push-manifest.json`)).routes).toHaveLength(2);
  expect(fs.existsSync(`${app}/dist`)).toBe(false);
});

describe('output.clean', () => {
  test.each([
    [true, false],
    [{ keep: 'post' }, true],
    [{ keep: /^post/g }, true],
    [{ keep: (name) => name.startsWith('post') }, true],
    [{ keep: /^other/ }, false],
    [{ dry: true }, true],
  ])('as %p keeps the last build’s file: %s', async (clean, kept) => {
    const app = createApp();
    const { dist, manifest } = await build(app, appConfig({}, { output: { clean } }));
    writeFiles(app, EDIT);
    await build(app, appConfig({}, { output: { clean } }));
    const name = fileOf(manifest, 'post.js');
    expect([name, `${name}.br`].map((n) => fs.existsSync(path.join(dist, n)))).toEqual([
      kept,
      kept,
    ]);
  });

  test('still refuses to empty the project’s own folder', async () => {
    const app = createApp();
    const { warnings } = await tryBuild(app, appConfig({}, { output: { path: app, clean: true } }));
    expect(warnings).toEqual([expect.stringContaining('output.clean')]);
    expect(fs.existsSync(path.join(app, 'src/index.js'))).toBe(true);
  });
});
