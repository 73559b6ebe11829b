const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const { container, RuntimeModule } = require('webpack');
const { launchChromium } = require('../../../support/browser');
const { build, tryBuild } = require('../../../support/build');
const { createProject } = require('../../../support/project');
const { serveStatic } = require('../../../support/static-server');
const { ballast } = require('./random-app');

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

const says = (name, bytes = 0) =>
  `(self.log ||= []).push('${name}'); self.ballast = ${ballast(name, bytes)};`;

const APP = {
  'node_modules/framework/index.js': says('framework', 30_000),
  'node_modules/charts/index.js': says('charts', 120_000),
  'node_modules/secrets/index.js': says('secrets', 30_000),
  'src/home.js': `import 'charts'; ${says('home')}`,
  'src/admin.js': `import 'charts'; import 'secrets'; ${says('admin')}`,
  'src/index.js': `import 'framework';
    self.done = location.pathname === '/admin' ? import('./admin.js') : import('./home.js');`,
};
const routes = { '/': './src/home.js', '/admin': { load: './src/admin.js', isolate: true } };
const HOME = ['framework', 'charts', 'home'];

function buildApp(files, { options, plugins = [new HtmlPlugin()], ...config } = {}, run = build) {
  const plugin = new H2SplitPlugin({ transpile: false, compress: false, ...options });
  return run(createProject(files), { ...config, plugins: [...plugins, plugin] });
}

/** Opens a page, waits for its `self.done`, and tells what ran and which scripts came. */
async function open({ dist, read }, url = '/', probe = () => self.log) {
  const server = await serveStatic(dist);
  const page = await browser.newPage();
  try {
    await page.goto(server.origin + url);
    await page.evaluate(() => self.done.then(() => {}));
    const fetched = server.requests.map((file) => file.slice(1));
    const scripts = fetched.filter((file) => /\.m?js$/.test(file));
    const stems = scripts.map((file) => file.split('.')[0]).sort();
    return { log: await page.evaluate(probe), fetched, stems, code: scripts.map(read).join() };
  } finally {
    await page.close();
    server.close();
  }
}

test('by default there is a runtime, vendor code, the entry, a library and the page', async () => {
  const { log, stems } = await open(await buildApp(APP, { options: { routes } }));
  expect(log).toEqual(HOME);
  expect(stems).toEqual(['app', 'charts', 'home', 'main', 'vendor']);
});

test('development leaves the entry whole and keeps isolated code away', async () => {
  const { log, stems, code } = await open(
    await buildApp(APP, { mode: 'development', options: { routes } }),
  );
  expect(log).toEqual(HOME);
  expect(stems).toEqual(['main', 'src_home_js', expect.stringMatching(/charts/)]);
  expect(code).not.toContain("push('secrets')");
});

test('split: false leaves the chunks as they are without the plugin', async () => {
  const ours = await open(await buildApp(APP, { options: { routes, split: false } }));
  const plain = await build(createProject(APP), { plugins: [new HtmlPlugin()] });
  expect(ours.log).toEqual(HOME);
  expect(ours.stems).toHaveLength((await open(plain)).stems.length);
  expect(ours.stems).not.toContain('vendor');
});

test('http/1.1 gets fewer files', async () => {
  const split = { protocol: 'http/1.1' };
  const { log, stems } = await open(await buildApp(APP, { options: { routes, split } }), '/admin');
  expect(log).toEqual(['framework', 'charts', 'secrets', 'admin']);
  expect(stems).toEqual(['admin', 'app', 'charts', 'main', 'vendor']);
});

test('isolating a route that has no code of its own gives a warning', async () => {
  const options = { routes: { ...routes, '/admin': { load: 'main', isolate: true } } };
  const { warnings } = await buildApp(APP, { options }, tryBuild);
  expect(warnings).toEqual([expect.stringMatching(/"\/admin" is isolated, but .*import\(\)/s)]);
});

test('a library that is one long string is shared, not taken for a trifle and copied', async () => {
  const data = createHash('shake256', { outputLength: 60_000 }).digest('base64');
  const files = { ...APP, 'node_modules/charts/index.js': `self.wasm = '${data}';` };
  const { manifest, read } = await buildApp(files, { options: { routes } });
  const holders = Object.keys(manifest.assets).filter((file) => read(file).includes(data));
  expect(holders).toEqual([expect.stringMatching(/^charts\./)]);
});

test('very large vendor code is cut between packages, and an upgrade renames one part', async () => {
  const app = (maps) => ({
    'node_modules/editor/index.js': says('editor', 2_000_000),
    'node_modules/maps/index.js': says(maps, 600_000),
    'node_modules/tiny/index.js': says('tiny', 2000),
    'src/index.js': `import 'maps'; import 'tiny'; import 'editor'; self.done = Promise.resolve();`,
  });
  const before = await open(await buildApp(app('maps')));
  const upgraded = await buildApp(app('maps 2'));
  const after = await open(upgraded);
  expect(after.log).toEqual(['maps 2', 'tiny', 'editor']);
  expect(after.stems.filter((stem) => stem.startsWith('vendor-'))).toHaveLength(3);

  const renamed = after.fetched.filter((file) => !before.fetched.includes(file));
  const packagesIn = (file) => after.log.filter((name) => upgraded.read(file).includes(name));
  expect(renamed.map(packagesIn).sort()).toEqual([[], ['maps 2']]);
});

describe('the runtime', () => {
  const LOADER = 'type:"timeout"';
  const fileOf = ({ manifest, read }, stem) =>
    read(Object.keys(manifest.assets).find((file) => file.startsWith(`${stem}.`)));

  test("leaves its script loader to the app's file, which a deploy seldom renames", async () => {
    const options = { routes, preloadInPage: false, prefetch: false };
    const built = await buildApp(APP, { options });
    expect(fileOf(built, 'main')).not.toContain(LOADER);
    expect(fileOf(built, 'app')).toContain(LOADER);
  });

  test('takes the functions that a page is first to need, so the entry keeps its name', async () => {
    const files = {
      ...APP,
      'node_modules/legacy/index.js': 'module.exports = () => 1; module.id;',
    };
    const home = `import legacy from 'legacy'; ${APP['src/home.js']}
      self.log.push(legacy()); export const now = Date.now();`;
    const before = await buildApp(files, { options: { routes } });
    const after = await buildApp({ ...files, 'src/home.js': home }, { options: { routes } });
    const renamed = Object.keys(before.manifest.assets).filter((f) => !after.manifest.assets[f]);
    expect(renamed.map((file) => file.split('.')[0]).sort()).toEqual(['home', 'main']);
    expect(fileOf(before, 'main')).not.toMatch(/\.n=/);
    expect(fileOf(after, 'main')).toMatch(/\.n=/);
    expect((await open(after)).log).toEqual([...HOME, 1]);
  });

  test("stays whole for another plugin's code, which may wrap the loader", async () => {
    class Spy extends RuntimeModule {
      generate = () => `const load = __webpack_require__.l;
        __webpack_require__.l = (...args) => (self.log.push('load'), load(...args));`;
    }
    const spy = ({ hooks }) =>
      hooks.thisCompilation.tap('spy', (compilation) =>
        compilation.hooks.additionalTreeRuntimeRequirements.tap('spy', (chunk) =>
          compilation.addRuntimeModule(chunk, new Spy('spy', RuntimeModule.STAGE_TRIGGER)),
        ),
      );
    const built = await buildApp(APP, { options: { routes }, plugins: [new HtmlPlugin(), spy] });
    expect((await open(built)).log).toEqual(['framework', 'load', 'load', 'charts', 'home']);
  });
});

test("no lazy package can take an id from the entry's packages", async () => {
  const modulesOf = (name, count) => {
    const parts = Array.from({ length: count }, (_, n) => `node_modules/${name}/${n}.js`);
    return {
      ...Object.fromEntries(parts.map((file) => [file, `exports.file = '${file}'; module.id;`])),
      [`node_modules/${name}/index.js`]: parts.map((_, n) => `require('./${n}.js');`).join(''),
    };
  };
  const vendorFile = async (lazyModules) => {
    const files = { ...APP, ...modulesOf('framework', 150), ...modulesOf('charts', lazyModules) };
    const { manifest } = await buildApp(files, { options: { routes } });
    return Object.keys(manifest.assets).find((file) => file.startsWith('vendor.'));
  };
  expect(await vendorFile(300)).toBe(await vendorFile(1));
});

describe("the user's own settings", () => {
  test.each([
    [{ runtimeChunk: { name: 'boot' } }, ['boot', 'charts', 'home', 'main', 'vendor']],
    [{ runtimeChunk: false }, ['app', 'charts', 'home', 'main', 'vendor']],
    [
      {
        splitChunks: {
          cacheGroups: { ui: { test: /framework/, name: 'ui', chunks: 'all', enforce: true } },
        },
      },
      // Too little is left of the entry for a file of its own.
      ['charts', 'home', 'main', 'ui'],
    ],
    [{ chunkIds: 'natural', moduleIds: 'named' }, ['2', '3', '4', '5', 'main']],
  ])('%j is respected', async (optimization, expected) => {
    const { log, stems } = await open(await buildApp(APP, { optimization, options: { routes } }));
    expect(log).toEqual(HOME);
    const masked = (names) => names.map((name) => name.replace(/^\d+$/, 'number'));
    expect(masked(stems)).toEqual(masked(expected));
  });

  test('a catch-all vendors group does not break isolation', async () => {
    const vendors = { test: /node_modules/, name: 'all-vendors', chunks: 'all' };
    const optimization = { splitChunks: { cacheGroups: { vendors } } };
    const built = await buildApp(APP, { optimization, options: { routes } });
    const home = await open(built);
    expect(home.stems).toEqual(['all-vendors', 'home', 'main']);
    expect(home.code).not.toContain('push("secrets")');
    const admin = await open(built, '/admin');
    expect(admin.log).toContain('secrets');
    expect(admin.code).toContain('push("secrets")');
  });

  test('one webpackChunkName for an isolated and a public page is an error', async () => {
    const index = APP['src/index.js'].replaceAll(
      "import('",
      'import(/* webpackChunkName: "x" */\'',
    );
    const files = { ...APP, 'src/index.js': index };
    const { errors } = await buildApp(files, { options: { routes } }, tryBuild);
    expect(errors).toEqual([expect.stringMatching(/"\/admin" is isolated.*"x".*route "\/"/)]);
  });

  test('an entry with a fixed file name still works from one tag', async () => {
    const built = await buildApp(APP, { output: { filename: 'bundle.js' }, plugins: [] });
    fs.writeFileSync(path.join(built.dist, 'index.html'), '<script src="/bundle.js"></script>');
    expect((await open(built)).log).toEqual(HOME);
  });
});

test.each([false, true])(
  'a route that needs many libraries gets 11 scripts; module %s',
  async (module) => {
    const names = [...'abcdefghijkl'];
    const files = {
      ...APP,
      'src/home.js': `${names.map((name) => `import '${name}';`).join('')} ${says('home')}`,
    };
    for (const name of names) {
      files[`node_modules/${name}/index.js`] = says(name, 20_000);
      files[`src/${name}.js`] = `import '${name}'; ${says(`page ${name}`)}`;
      files['src/index.js'] += `self.${name} = () => import('./${name}.js');`;
    }
    const plugins = [new HtmlPlugin({ scriptLoading: module ? 'module' : 'defer' })];
    const optimization = { runtimeChunk: 'single' };
    const built = await buildApp(files, {
      options: { routes },
      output: { module },
      optimization,
      plugins,
    });
    const { log, stems } = await open(built);
    expect(log).toEqual(['framework', ...names, 'home']);
    expect(stems).toHaveLength(11);
  },
);

describe('entries', () => {
  const files = {
    ...APP,
    'src/state.js': says('state'),
    'src/a.js': `import 'framework'; import './state.js'; ${says('a')}`,
    'src/b.js': `import 'framework'; import './state.js'; ${says('b')}
      self.done = import('./home.js');`,
  };
  const once = ['framework', 'state', 'a', 'b', 'charts', 'home'];
  const expected = ['framework', 'state', 'a', 'framework', 'state', 'b', 'charts', 'home'];
  const both = { a: './src/a.js', b: './src/b.js' };

  test.each([
    ['dependOn', { entry: { a: './src/a.js', b: { import: './src/b.js', dependOn: 'a' } } }],
    ['one runtime', { entry: both, optimization: { runtimeChunk: 'single' } }],
  ])('two on a page run a shared module once with %s', async (_, config) => {
    expect((await open(await buildApp(files, config))).log).toEqual(once);
  });

  test.each([
    ['side by side', both],
    ['one named runtime', { runtime: './src/a.js', b: './src/b.js' }],
    ['from a function', () => both],
  ])('otherwise they share its file, and each runs it, as with webpack: %s', async (_, entry) => {
    const { log, code } = await open(await buildApp(files, { entry }));
    expect(log).toEqual(expected);
    expect(code.match(/push\("framework"\)/g)).toHaveLength(1);
  });

  test('with module output, an edit leaves the code of every entry alone', async () => {
    const config = () => ({
      entry: { a: './src/a.js', b: './src/b.js' },
      output: { module: true },
      plugins: [new HtmlPlugin({ scriptLoading: 'module' })],
    });
    const before = await buildApp(files, config());
    const after = await buildApp(
      { ...files, 'src/home.js': `${APP['src/home.js']} alert` + '(1)' },
      config(),
    );
    expect((await open(before)).log).toEqual(expected);
    const renamed = Object.keys(before.manifest.assets).filter((f) => !after.manifest.assets[f]);
    expect(renamed.map(before.read).join()).not.toMatch(/push\("(a|b|state|framework)"\)/);
  });

  test("the scripts of webpack's own HTML entry work", async () => {
    const html = '<!doctype html><title>x</title><script src="./src/index.js"></script>';
    const built = await buildApp(
      { ...APP, 'index.html': html },
      { entry: { index: './index.html' }, experiments: { html: true }, plugins: [] },
    );
    const { log, stems } = await open(built);
    expect(log).toEqual(HOME);
    expect(stems).toContain('vendor');
  });
});

test('a worker that shares modules with the page keeps working', async () => {
  const files = {
    ...APP,
    'src/worker.js': `import 'framework'; import('./home.js').then(() => postMessage(self.log));`,
    'src/index.js': `import 'framework';
      const worker = new Worker(new URL('./worker.js', import.meta.url));
      const answer = new Promise((resolve) => (worker.onmessage = resolve));
      self.done = import('./home.js').then(() => answer).then(({ data }) => self.log.push(data));`,
  };
  const built = await buildApp(files);
  expect((await open(built)).log).toEqual([...HOME, HOME]);
  const scripts = Object.values(built.manifest.assets).filter(({ as }) => as === 'script');
  expect(scripts.filter(({ immutable }) => !immutable)).toEqual([]);
});

test('a federation container and its host, both split, share a package', async () => {
  const framework = { singleton: true, version: '1.0.0', requiredVersion: false };
  const federation = (options) =>
    new container.ModuleFederationPlugin({ ...options, shared: { framework } });
  const host = await buildApp(
    {
      ...APP,
      'src/index.js': "self.done = import('./boot.js').then((boot) => boot.default);",
      'src/boot.js': "import 'framework'; export default import('shop/widget');",
    },
    {
      output: { uniqueName: 'host' },
      plugins: [new HtmlPlugin(), federation({ remotes: { shop: 'shop@/shop/remote.js' } })],
    },
  );
  await buildApp(
    { ...APP, 'src/widget.js': `import 'framework'; import './home.js'; ${says('widget')}` },
    {
      output: { uniqueName: 'shop', path: path.join(host.dist, 'shop') },
      plugins: [
        federation({
          name: 'shop',
          filename: 'remote.js',
          exposes: { './widget': './src/widget' },
        }),
      ],
    },
  );
  expect((await open(host)).log).toEqual([...HOME, 'widget']);
});

test('a build from the persistent cache has the same files', async () => {
  const dir = createProject(APP);
  const config = () => ({
    cache: { type: 'filesystem', cacheDirectory: path.join(dir, 'cache') },
    plugins: [new HtmlPlugin(), new H2SplitPlugin({ routes })],
  });
  const { manifest } = await build(dir, config());
  const cached = await build(dir, config());
  expect(cached.manifest).toEqual(manifest);
  expect((await open(cached)).log).toEqual(HOME);
});
