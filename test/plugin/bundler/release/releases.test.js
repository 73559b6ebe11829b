const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const zlib = require('node:zlib');
const webpack = require('webpack');
const { build, configFor, tryBuild } = require('../../../support/build');
const { writeFiles } = require('../../../support/project');
const {
  appConfig,
  assetOf,
  createApp,
  fileOf,
  logOf,
  noise,
  pageSource,
  snapshot,
} = require('../app');

const IN_PLACE = { previous: 'dist' };
const CLEAN = { output: { clean: true } };

const edit = (app, number) => writeFiles(app, { 'src/post.js': pageSource(`post ${number}`, 2) });
const agesOf = ({ assets }) =>
  Object.values(assets)
    .flatMap(({ successors, age = 0 }) => (successors === 'post.*.js' ? age : []))
    .sort();

/** Builds `count` releases, and returns the manifest of each. */
async function release(app, count, options = IN_PLACE, config = CLEAN) {
  const manifests = [];
  for (let number = 1; number <= count; number++) {
    edit(app, number);
    manifests.push((await build(app, appConfig(options, config))).manifest);
  }
  return manifests;
}

describe('old files', () => {
  test.each([
    [undefined, CLEAN, [0, 1, 2, 3]],
    [1, CLEAN, [0, 1]],
    [0, CLEAN, [0]],
    [1, {}, [0, 1]],
  ])('stay for keepReleases: %s with %j', async (keepReleases, config, ages) => {
    const app = createApp();
    const manifests = await release(app, ages.length + 1, { ...IN_PLACE, keepReleases }, config);
    const last = manifests.at(-1);
    expect(agesOf(last)).toEqual(ages);
    expect(assetOf(last, 'post.js').deltas).toHaveLength(Math.max(1, ages.length - 1));

    const expected = Object.entries(last.assets).flatMap(([name, { deltas = [] }]) => [
      ...[name, `${name}.br`, `${name}.gz`],
      ...deltas.map((delta) => delta.file),
    ]);
    expect(fs.readdirSync(`${app}/dist`).sort()).toEqual(
      [...expected, 'push-manifest.json'].sort(),
    );
    const hinted = last.routes.flatMap((route) => route.assets);
    expect(hinted.filter((name) => last.assets[name].age)).toEqual([]);
  });

  test('come from another folder, with their maps and copies, and leave it as it is', async () => {
    const app = createApp();
    const config = {
      devtool: 'source-map',
      output: { clean: true, filename: 'js/[name].[contenthash:8].js' },
    };
    const [first] = await release(app, 1, {}, config);
    fs.renameSync(`${app}/dist`, `${app}/live`);
    const live = snapshot(`${app}/live`);

    edit(app, 2);
    const { dist, manifest } = await build(app, appConfig({ previous: './live' }, config));
    const name = fileOf(first, 'js/post.js');
    for (const suffix of ['', '.br', '.gz', '.map']) {
      expect(snapshot(dist)[name + suffix]).toBe(live[name + suffix]);
    }
    expect(manifest.assets[name]).toEqual({ ...first.assets[name], age: 1 });
    expect(snapshot(`${app}/live`)).toEqual(live);
  });

  test('are current again after a revert', async () => {
    const app = createApp();
    const [first] = await release(app, 2);
    const [reverted] = await release(app, 1);
    expect(reverted.routes).toEqual(first.routes);
    expect(agesOf(reverted)).toEqual([0, 1]);
    expect(assetOf(reverted, 'post.js').deltas).toHaveLength(1);
  });

  test('do not age when the same input is built again', async () => {
    const app = createApp();
    await release(app, 2, { ...IN_PLACE, keepReleases: 1 });
    const before = snapshot(`${app}/dist`);
    await build(app, appConfig({ ...IN_PLACE, keepReleases: 1 }, CLEAN));
    expect(snapshot(`${app}/dist`)).toEqual(before);
  });

  test('age once in watch mode, however often it rebuilds', async () => {
    const app = createApp();
    const [first] = await release(app, 1);
    const compiler = webpack(configFor(app, appConfig({ ...IN_PLACE, keepReleases: 1 }, CLEAN)));
    const watching = compiler.watch({ ignored: /./ }, () => {});
    const manifest = () => JSON.parse(fs.readFileSync(`${app}/dist/push-manifest.json`));
    for (const number of [2, 3, 4]) {
      edit(app, number);
      compiler.purgeInputFileSystem();
      await promisify(watching.invalidate).call(watching);
      const read = (name) => fs.readFileSync(path.join(app, 'dist', name), 'utf8');
      expect(read(fileOf(manifest(), 'post.js'))).toContain(`post ${number}`);
      expect(read('index.html')).toContain(fileOf(manifest(), 'runtime.js'));
    }
    await promisify(watching.close).call(watching);
    expect(manifest().assets[fileOf(first, 'post.js')].age).toBe(1);
    expect(fs.readdirSync(`${app}/dist`).filter((name) => /^post.*js$/.test(name))).toHaveLength(2);
  });

  test('are not carried if only their query has a hash', async () => {
    const output = { clean: true, filename: '[name].js?[contenthash]' };
    const [, { assets }] = await release(createApp(), 2, IN_PLACE, { output });
    expect(Object.values(assets).filter(({ age, deltas }) => age || deltas)).toEqual([]);
  });
});

describe('deltas', () => {
  function expectToDecode(dist, { assets }) {
    const deltas = Object.entries(assets).flatMap(([name, asset]) =>
      (asset.deltas ?? []).map((delta) => ({ name, ...delta })),
    );
    for (const { name, file, dictionary, size } of deltas) {
      const old = Object.keys(assets).find((other) => assets[other].sha256 === dictionary);
      const read = (name) => fs.readFileSync(path.join(dist, name));
      const digest = createHash('sha256').update(read(old)).digest('hex');
      expect(read(file).toString('hex', 0, 40)).toBe(`5e2a4d1820000000${digest}`);
      expect(size).toBe(read(file).length);
      expect(size).toBeLessThan(assets[name].encodings.br);
      // A client need not accept a window above 8 MB.
      const args = ['-d', '-c', '--memory=8MB', '-D', old, file];
      const decoded = execFileSync('zstd', args, { cwd: dist, maxBuffer: Infinity });
      expect(decoded.equals(read(name))).toBe(true);
    }
    return deltas.map(({ name }) => name.replace(/\..*\./, '.'));
  }

  test('of scripts and styles decode with the zstd command, against each kept release', async () => {
    const app = createApp({ 'src/home.js': 'import "./home.css";' });
    let result;
    for (const number of [1, 2, 3]) {
      edit(app, number);
      writeFiles(app, { 'src/home.css': `.${noise(5, 2000)} { order: ${number} }` });
      result = await build(app, appConfig(IN_PLACE, CLEAN));
    }
    expect(expectToDecode(result.dist, result.manifest)).toEqual(
      ['home.css', 'post.js', 'runtime.js'].flatMap((name) => [name, name]),
    );
  });

  test('are left out where brotli is smaller', async () => {
    const app = createApp({ 'src/post.js': `export default '${noise(1, 20)}'` });
    await build(app, appConfig(IN_PLACE, { optimization: { minimize: true } }));
    writeFiles(app, { 'src/post.js': `export default '${noise(2, 100_000)}'` });
    const { manifest } = await build(
      app,
      appConfig(IN_PLACE, { optimization: { minimize: true } }),
    );
    expect(assetOf(manifest, 'post.js').deltas).toBeUndefined();
    expect(assetOf(manifest, 'runtime.js').deltas).toHaveLength(1);
  });

  test('are off with compress: false, while old files stay', async () => {
    const [, last] = await release(createApp(), 2, { ...IN_PLACE, compress: false });
    expect(assetOf(last, 'post.js').deltas).toBeUndefined();
    expect(agesOf(last)).toEqual([0, 1]);
  });
});

describe('a previous folder that is', () => {
  async function deployed() {
    const app = createApp();
    const [manifest] = await release(app, 1);
    edit(app, 2);
    const rebuild = (options) => tryBuild(app, appConfig({ ...IN_PLACE, ...options }, CLEAN));
    return { dist: `${app}/dist`, manifest, post: fileOf(manifest, 'post.js'), rebuild };
  }

  test('full of unhashed files gets a note on what cannot be kept', async () => {
    const app = createApp();
    const config = () => appConfig(IN_PLACE, { output: { filename: '[name].js' } });
    await build(app, config());
    expect(logOf(await build(app, config()))).toMatch(/cannot keep these files.*main\.js/);
  });

  test('missing is a first deploy', async () => {
    const result = await build(createApp(), appConfig({ previous: './nowhere' }));
    expect(logOf(result)).toMatch(/"\.\/nowhere".*first deploy/);
    expect(agesOf(result.manifest)).toEqual([0]);
  });

  test.each([
    [
      'altered',
      (file) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('post 1', 'post X')),
    ],
    ['cut short', (file) => fs.truncateSync(file, 100)],
    ['short of a file', (file) => fs.rmSync(file)],
  ])('%s gives a warning, and that file is neither kept nor a dictionary', async (_, damage) => {
    const { dist, post, rebuild } = await deployed();
    damage(path.join(dist, post));
    const { warnings, errors, manifest } = await rebuild();
    expect(errors).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining(`not as they were built: ${post}.`)]);
    expect(agesOf(manifest)).toEqual([0]);
    expect(assetOf(manifest, 'post.js').deltas).toBeUndefined();
    expect(assetOf(manifest, 'runtime.js').deltas).toHaveLength(1);
  });

  test('damaged in its compressed copies gets new ones', async () => {
    const { dist, post, manifest, rebuild } = await deployed();
    const names = [post, fileOf(manifest, 'home.js')].flatMap((n) => [`${n}.br`, `${n}.gz`]);
    const before = snapshot(dist);
    for (const name of names) writeFiles(dist, { [name]: zlib.brotliCompressSync('other') });
    expect((await rebuild()).warnings).toEqual([]);
    for (const name of names) expect(snapshot(dist)[name]).toBe(before[name]);
  });

  test.each([
    ['cut short', (text) => text.slice(0, 200)],
    ['not a manifest', () => '{ "name": "app" }'],
    ['version 2', (text) => text.replace('"version": 1', '"version": 2')],
  ])('unreadable (%s) fails the build, which touches nothing', async (cause, damage) => {
    const { dist, rebuild } = await deployed();
    writeFiles(dist, { 'push-manifest.json': damage(snapshot(dist)['push-manifest.json']) });
    const before = snapshot(dist);
    const { errors } = await rebuild();
    expect(errors).toEqual([expect.stringMatching(`${cause}.*\nRestore push-manifest.json`)]);
    expect(snapshot(dist)).toEqual(before);
  });

  test('a file fails the build', async () => {
    const { errors } = await (await deployed()).rebuild({ previous: 'dist/push-manifest.json' });
    expect(errors).toEqual([expect.stringContaining('which is a file')]);
  });

  test('listing a file outside itself neither copies nor deletes that', async () => {
    const { dist, manifest, post, rebuild } = await deployed();
    fs.copyFileSync(path.join(dist, post), path.join(dist, '../outside.js'));
    manifest.assets['../outside.js'] = manifest.assets[post];
    writeFiles(dist, { 'push-manifest.json': JSON.stringify(manifest) });
    expect(Object.keys((await rebuild()).manifest.assets)).not.toContain('../outside.js');
    expect(fs.existsSync(path.join(dist, '../outside.js'))).toBe(true);
  });

  test('holding other bytes under a name that is built again gives a warning', async () => {
    const { dist, manifest, rebuild } = await deployed();
    assetOf(manifest, 'home.js').sha256 = assetOf(manifest, 'post.js').sha256;
    writeFiles(dist, { 'push-manifest.json': JSON.stringify(manifest) });
    expect((await rebuild()).warnings).toEqual([expect.stringMatching(/other bytes: home\./)]);
  });
});
