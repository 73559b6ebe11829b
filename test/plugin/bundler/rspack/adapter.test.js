/** @jest-environment <rootDir>/test/rspack/environment.js */
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const vm = require('node:vm');
const fc = require('fast-check');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { planRounds } = require('../../../../lib/plugin/bundler/rspack/split/rounds');
const { configFor } = require('../../../support/build');
const { createProject, writeFiles } = require('../../../support/project');
const { noise } = require('../app');
const { problemsOf, run } = require('./app');

const read = (dist, name) => fs.readFileSync(path.join(dist, name), 'utf8');

test.each([
  [{ rspack: { rspackVersion: '1.7.0' } }, 'This is Rspack 1.7.0.'],
  [{ webpack: { rspackVersion: '0.7.5', version: '5.75.0' } }, 'This is Rspack 0.7.5.'],
  [{ webpack: { version: '5.60.0' } }, 'This is webpack 5.60.0.'],
  [{ hooks: {} }, 'This is another bundler.'],
])('%j gets one line', (compiler, start) => {
  expect(() => new H2SplitPlugin().apply(compiler)).toThrow(
    new Error(`H2SplitPlugin: ${start} It needs webpack 5.94 or later, or Rspack 2.3 or later.`),
  );
});

test("Rspack's experimental runtime gets one line", () => {
  const config = { experiments: { runtimeMode: 'rspack' }, plugins: [new H2SplitPlugin()] };
  expect(() => globalThis.rspack(config)).toThrow('Remove experiments.runtimeMode.');
});

test('rounds move a module only out of chunks that fetch its file', () => {
  const chunkLists = fc.subarray([...'abcdef'], { minLength: 1 });
  const plans = fc.array(fc.tuple(chunkLists, fc.array(chunkLists, { maxLength: 3 })), {
    maxLength: 8,
  });
  fc.assert(
    fc.property(plans, fc.integer({ min: 1, max: 30 }), (plan, count) => {
      const files = plan.map(([users, modules]) => ({
        users,
        modules: modules.map((chunks) => ({
          size: 1,
          chunks: [...new Set([users[0], ...chunks])],
        })),
      }));
      const rounds = planRounds(files, count);
      for (const [index, round] of rounds.entries()) {
        for (const [{ chunks }, { users }] of round.files) {
          const left = chunks.filter((chunk) => index === 0 || round.from.has(chunk));
          expect(left).toEqual(chunks.filter((chunk) => users.includes(chunk)));
        }
      }
      const all = files.flatMap(({ modules }) => modules);
      const moved = rounds.flatMap((round) => [...round.files.keys()]);
      if (count > all.length) expect(moved).toHaveLength(all.length);
    }),
    { seed: 1 },
  );
});

test('a library that pages share with a worker gets a file, and the worker keeps its copy', async () => {
  const text = noise(1, 80_000);
  const context = createProject({
    'node_modules/charts/index.js': `self.charts = '${text}';`,
    'src/index.js': `self.go = [() => import('./a.js'), () => import('./b.js')];
      new Worker(new URL('./job.js', import.meta.url));`,
    ...Object.fromEntries(
      ['a', 'b', 'job'].map((it) => [`src/${it}.js`, `import 'charts'; self.ran = 'in ${it}';`]),
    ),
  });
  const plugins = [new H2SplitPlugin({ compress: false, transpile: false })];
  const dist = await run(configFor(context, { plugins }));
  const holders = fs
    .readdirSync(dist)
    .map((name) => read(dist, name))
    .filter((it) => it.includes(text));
  expect(holders.map((code) => /in (a|b|job)"/.exec(code)?.[1]).sort()).toEqual(['job', undefined]);
});

test.each([[false], [true]])(
  'a bundle within the bundle is lowered whole; pathinfo %s',
  async (pathinfo) => {
    const inner = createProject({
      'src/index.js': "self.inner = require('./a.js') + require('./b.js');",
      'src/a.js': 'module.exports = self.none ?? 1;',
      'src/b.js': 'module.exports = `\n\n},\n\n});\n`.length ** 1;',
    });
    const optimization = { minimize: false, moduleIds: 'natural' };
    const bundle = read(await run(configFor(inner, { optimization })), 'main.js');

    const outer = createProject({
      'src/index.js': "require('./inner.js'); require('./z.js');",
      'src/inner.js': bundle,
      'src/z.js': 'self.z = [...[1]];',
    });
    const plugins = [new H2SplitPlugin({ transpile: { targets: 'ie 11', polyfills: false } })];
    const code = read(
      await run(configFor(outer, { optimization, output: { pathinfo }, plugins })),
      'main.js',
    );
    expect(() => require('acorn').parse(code, { ecmaVersion: 5 })).not.toThrow();
    const self = {};
    vm.runInNewContext(code, { self });
    expect(self).toEqual({ inner: 11, z: [1] });
  },
);

test.each([
  [true],
  [{ keep: 'old' }],
  [{ keep: /old.b\.txt$/ }],
  [{ keep: (file) => file.endsWith('c.txt') }],
])('output.clean as %p leaves what Rspack alone leaves', async (clean) => {
  const leftBy = async (plugins) => {
    const context = createProject({ 'src/index.js': 'self.a = 1;' });
    writeFiles(context, { 'dist/old/a.txt': '', 'dist/old/b.txt': '', 'dist/older/c.txt': '' });
    const dist = await run(configFor(context, { output: { clean }, plugins }));
    return fs
      .readdirSync(dist, { recursive: true })
      .filter((it) => it.endsWith('.txt'))
      .sort();
  };
  const left = await leftBy([]);
  expect(left.length > 0).toBe(clean !== true);
  expect(await leftBy([new H2SplitPlugin()])).toEqual(left);
});

test("a cache group that gives an isolated route's code to others gets a warning", async () => {
  const context = createProject({
    'node_modules/open/index.js': 'self.open = 1;',
    'node_modules/secrets/index.js': 'self.secret = 1;',
    'src/index.js': "import 'open'; self.admin = () => import('./admin.js');",
    'src/admin.js': "import 'secrets';",
  });
  const configWith = (chunks) => {
    const vendors = { test: /node_modules/, name: 'vendors', chunks, enforce: true };
    const routes = { '/': 'main', '/admin': { load: './src/admin.js', isolate: true } };
    const optimization = { splitChunks: { cacheGroups: { vendors } } };
    const output = { path: path.join(context, chunks) };
    return configFor(context, { output, optimization, plugins: [new H2SplitPlugin({ routes })] });
  };
  expect(problemsOf(await promisify(globalThis.rspack)(configWith('all')))).toEqual([
    expect.stringMatching(/secrets\/index.js[^]*chunks: 'initial'[^]*not-isolated/),
  ]);
  const dist = await run(configWith('initial'));
  const vendors = fs.readdirSync(dist).find((name) => /^vendors\b.*\.js$/.test(name));
  expect(read(dist, vendors).match(/open|secret/g)).toEqual(['open']);
});

test.each([['lib.js'], ['lib.mjs']])(
  'transpile.exclude keeps %s out of a concatenation',
  async (name) => {
    const context = createProject({
      'src/index.js': `import value from './${name}'; self.own ||= value;`,
      [`src/${name}`]: 'self.theirs ||= 1; export default self.theirs;',
    });
    const plugins = [new H2SplitPlugin({ transpile: { targets: 'safari 13', exclude: /lib/ } })];
    const code = read(
      await run(configFor(context, { optimization: { minimize: false }, plugins })),
      'main.js',
    );
    expect(code.match(/self\.\w+ \|\|=/g)).toEqual(['self.theirs ||=']);
  },
);
