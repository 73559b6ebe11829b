const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { promisify } = require('node:util');
const { Volume, createFsFromVolume } = require('memfs');
const webpack = require('webpack');
const { build, configFor } = require('../../../support/build');
const { NAVIGATION, eventually, get, hinted } = require('../../../support/http-client');
const { closeAfterTest } = require('../../../support/listen');
const { writeFiles } = require('../../../support/project');
const { SERVERS, startServer } = require('../../../support/servers');
const { appConfig, createApp, fileOf, pageSource, snapshot, stem } = require('../app');

const NAMES = ['store', 'desk'];
const SOURCES = { 'src/store.js': pageSource('store', 3), 'src/desk.js': pageSource('desk', 4) };
const edit = (app, name, text = 'edited') =>
  writeFiles(app, { [`src/${name}.js`]: pageSource(text, 3 + NAMES.indexOf(name)) });

const configOf = (name, options, config) =>
  appConfig(
    { routes: {}, ...options },
    {
      entry: { [name]: `./src/${name}.js` },
      pages: [{ filename: `${name}.html` }],
      optimization: { runtimeChunk: false, usedExports: false },
      ...config,
    },
  );

async function together(app, configs) {
  const compiler = webpack(configs.map((config) => configFor(app, config)));
  const stats = await promisify(compiler.run).call(compiler);
  await promisify(compiler.close).call(compiler);
  const { errors, warnings } = stats.toJson('errors-warnings');
  expect([...errors, ...warnings]).toEqual([]);
}

async function inTurn(app, configs) {
  for (const config of configs) await build(app, config);
}

const manifestOf = (app, from = fs) =>
  JSON.parse(from.readFileSync(`${app}/dist/push-manifest.json`));
const tableOf = ({ routes }) =>
  Object.fromEntries(routes.map(({ path, assets }) => [path, assets.map(stem).join(' ')]));
const filesIn = (app) => Object.keys(snapshot(`${app}/dist`));

function listedBy({ assets, private: hidden = [] }) {
  const copies = (name, { encodings = {}, deltas = [] }) => [
    ...Object.keys(encodings).map((key) => `${name}.${key.slice(0, 2)}`),
    ...deltas.map(({ file }) => file),
  ];
  const names = Object.entries(assets).flatMap(([name, asset]) => [name, ...copies(name, asset)]);
  return [...names, ...hidden, 'push-manifest.json'].sort();
}

describe.each([
  ['together', together],
  ['in turn', inTurn],
])('configs that write to one folder %s', (_, run) => {
  test('keep each other’s files, and a rebuild replaces only its own part', async () => {
    const app = createApp(SOURCES);
    const config = (name) => configOf(name, { report: true });
    await run(app, NAMES.map(config));
    const first = manifestOf(app);
    expect(tableOf(first)).toMatchObject({ '/store': 'store.js', '/desk.html': 'desk.js' });
    expect(first.fallback).toBeUndefined();
    expect(first.private).toHaveLength(2);
    expect(filesIn(app)).toEqual(listedBy(first));

    edit(app, 'desk');
    const { manifest } = await build(app, config('desk'));
    expect(manifest.parts).toHaveLength(2);
    expect(manifest.private.toSorted()).toEqual(first.private.toSorted());
    expect(fileOf(manifest, 'store.js')).toBe(fileOf(first, 'store.js'));
    expect(manifest.assets[fileOf(first, 'desk.js')]).toBeUndefined();
    expect(filesIn(app)).toEqual(expect.arrayContaining(listedBy(manifest)));
  });

  test.each(['dist', 'deployed'])(
    'each age their own files, with %s as previous',
    async (previous) => {
      const app = createApp(SOURCES);
      const release = async () => {
        await run(
          app,
          NAMES.map((name) => configOf(name, { previous, keepReleases: 1 })),
        );
        const [manifest, files] = [manifestOf(app), filesIn(app)];
        expect(files).toEqual(listedBy(manifest));
        if (previous === 'dist') return manifest;
        fs.rmSync(`${app}/deployed`, { recursive: true, force: true });
        fs.renameSync(`${app}/dist`, `${app}/deployed`);
        return manifest;
      };
      const first = await release();
      NAMES.forEach((name) => edit(app, name));
      const second = await release();
      for (const name of NAMES) {
        expect(second.assets[fileOf(first, `${name}.js`)].age).toBe(1);
        expect(second.assets[fileOf(second, `${name}.js`)].deltas).toHaveLength(1);
      }
      edit(app, 'desk', 'again');
      const third = await release();
      expect(third.assets[fileOf(first, 'store.js')].age).toBe(1);
      expect(third.assets[fileOf(first, 'desk.js')]).toBeUndefined();
    },
  );

  test('give entries with no page a route each', async () => {
    const app = createApp(SOURCES);
    await run(
      app,
      NAMES.map((name) => configOf(name, {}, { pages: [] })),
    );
    expect(tableOf(manifestOf(app))).toMatchObject({ '/store': 'store.js', '/desk': 'desk.js' });
  });

  test('may give their entries one name', async () => {
    const app = createApp(SOURCES);
    const configs = () => NAMES.map((name) => configOf(name, {}, { entry: `./src/${name}.js` }));
    await run(app, configs());
    edit(app, 'store');
    await run(app, configs());
    const { parts, routes } = manifestOf(app);
    expect(parts).toHaveLength(2);
    for (const { document, assets } of routes) {
      expect(fs.readFileSync(`${app}/dist/${document}`, 'utf8')).toContain(assets[0]);
    }
  });
});

test('a multi-compiler’s clean spares the other config, and drops a renamed entry', async () => {
  const app = createApp(SOURCES);
  const configs = (name) => [
    configOf('store', {}, { name: 'store', output: { clean: true } }),
    configOf(
      'desk',
      {},
      { entry: { [name]: './src/desk.js' }, pages: [], dependencies: ['store'] },
    ),
  ];
  await together(app, configs('desk'));
  await together(app, configs('counter'));
  expect(Object.keys(tableOf(manifestOf(app)))).toEqual(['/', '/counter', '/store', '/store.html']);
  expect(filesIn(app)).toEqual(listedBy(manifestOf(app)));

  const [store, desk] = configs('counter');
  await together(app, [
    { ...store, dependencies: ['desk'] },
    { ...desk, name: 'desk', dependencies: [] },
  ]);
  expect(manifestOf(app).parts).toHaveLength(2);
  expect(filesIn(app)).toEqual(listedBy(manifestOf(app)));
});

test.each([
  ['a clean', { output: { clean: true } }, () => {}],
  ['deleting its page', {}, (app) => fs.rmSync(`${app}/dist/store.html`)],
])('a part leaves after %s', async (_, config, remove) => {
  const app = createApp(SOURCES);
  const alone = (await build(app, configOf('desk'))).manifest;
  await build(app, configOf('store'));
  remove(app);
  expect((await build(app, configOf('desk', {}, config))).manifest).toEqual(alone);
});

test.each([
  ['a renamed entry', {}, { entry: { counter: './src/desk.js' } }],
  ['a development build', { pages: [] }, { mode: 'development' }],
  ['names that are only a hash', { pages: [], output: { filename: '[contenthash].js' } }, {}],
])('one config stays one part after %s', async (_, config, change) => {
  const app = createApp(SOURCES);
  await build(app, configOf('desk', {}, config));
  edit(app, 'desk');
  const { manifest } = await build(app, configOf('desk', {}, { ...config, ...change }));
  expect(manifest.parts).toBeUndefined();
});

test('a modern build takes over the page of a legacy build, whose files stay', async () => {
  const app = createApp(SOURCES);
  for (const text of ['one', 'two']) {
    edit(app, 'desk', text);
    const output = { filename: '[name]-legacy.[contenthash:8].js' };
    const legacy = await build(app, configOf('desk', {}, { pages: [{}], output }));
    const old = fileOf(legacy.manifest, 'desk-legacy.js');
    const pages = [
      { templateContent: `<script nomodule src="/${old}"></script>`, scriptLoading: 'module' },
    ];
    const { manifest } = await build(app, configOf('desk', {}, { pages }));
    expect(manifest.parts).toHaveLength(2);
    expect(tableOf(manifest)).toEqual({ '/': 'desk.js' });
    expect(manifest.assets[manifest.fallback.assets[0]].module).toBe(true);
    expect(manifest.assets[old]).toMatchObject({
      immutable: true,
      encodings: { br: expect.any(Number) },
    });
    expect(filesIn(app)).toEqual(expect.arrayContaining(listedBy(manifest)));
  }
});

test('a process waits for the lock, and takes over one that was abandoned', async () => {
  const app = createApp({
    ...SOURCES,
    'build.js': `
      const { H2SplitPlugin } = require(${JSON.stringify(require.resolve('h2-split-webpack-plugin'))});
      const name = process.argv[2];
      const plugins = [new H2SplitPlugin({ split: false, transpile: false })];
      require('webpack')({ mode: 'none', entry: { [name]: './src/' + name }, plugins }, (error) => {
        if (error) throw error;
      });`,
  });
  const lock = path.join(app, 'dist/.h2split-lock');
  const touch = (time) => fs.utimesSync(lock, new Date(time), new Date(time));
  fs.mkdirSync(lock, { recursive: true });
  const builds = NAMES.map((name) =>
    promisify(execFile)(process.execPath, ['build.js', name], { cwd: app }),
  );
  await eventually(() => {
    touch(Date.now());
    expect(filesIn(app)).toEqual(expect.arrayContaining(['desk.js', 'store.js']));
  });
  await sleep(300);
  expect(filesIn(app)).not.toContain('push-manifest.json');
  fs.rmdirSync(lock);
  await Promise.all(builds);
  expect(tableOf(manifestOf(app))).toMatchObject({ '/store': 'store.js', '/desk': 'desk.js' });

  fs.mkdirSync(lock);
  touch(0);
  await build(app, configOf('desk'));
  expect(fs.existsSync(lock)).toBe(false);
});

test('watch mode in a dev server’s memory follows each config', async () => {
  const app = createApp(SOURCES);
  const compiler = webpack(NAMES.map((name) => configFor(app, configOf(name))));
  const memory = (compiler.outputFileSystem = createFsFromVolume(new Volume()));
  const watching = compiler.watch({ ignored: /./ }, () => {});
  closeAfterTest({ close: () => promisify(watching.close).call(watching) });
  await eventually(() => expect(manifestOf(app, memory).parts).toHaveLength(2));
  const first = manifestOf(app, memory);

  edit(app, 'desk');
  compiler.purgeInputFileSystem();
  compiler.compilers[NAMES.indexOf('desk')].watching.invalidate();
  await eventually(() =>
    expect(manifestOf(app, memory).assets[fileOf(first, 'desk.js')]).toBeUndefined(),
  );
  expect(manifestOf(app, memory).parts[0]).toEqual(first.parts[0]);
  expect(tableOf(manifestOf(app, memory))).toEqual(tableOf(first));
});

test.each(SERVERS)('%s serves each config under its own public path', async (kind) => {
  const app = createApp(SOURCES);
  await together(app, [
    configOf(
      'store',
      {},
      { output: { publicPath: '/', filename: 'static/[name].[contenthash:8].js' } },
    ),
    configOf('desk', {}, { output: { publicPath: '/static/' } }),
  ]);
  const server = closeAfterTest(await startServer(kind, `${app}/dist`));
  for (const name of NAMES) {
    const page = await get(server, `/${name}.html`, NAVIGATION);
    const urls = hinted(page.headers);
    expect(urls.map(stem)).toEqual([`/static/${name}.js`]);
    expect(page.text).toContain(urls[0]);
    const { text, headers } = await get(server, urls[0]);
    expect(text).toContain(name);
    expect(headers['use-as-dictionary']).toBe(`match="/static/${name}.*.js"`);
  }
});
