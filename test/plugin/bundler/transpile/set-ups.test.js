const fs = require('node:fs');
const path = require('node:path');
const { execFileSync } = require('node:child_process');
const { promisify } = require('node:util');
const HtmlWebpackPlugin = require('html-webpack-plugin');
const webpack = require('webpack');
const { SubresourceIntegrityPlugin } = require('webpack-subresource-integrity');
const { configFor } = require('../../../support/build');
const { createProject, writeFiles } = require('../../../support/project');
const { expectSyntax, runInRealm, scriptsOf } = require('./realm');
const { OLD_BROWSER, buildApp, configWith, modern, useChromium } = require('./setup');

const visit = useChromium();
const page = (options) => new HtmlWebpackPlugin(options);
const LAZY_APP = {
  'src/index.js': `import('./lazy.js').then((lazy) => done([${modern(1)}, lazy.default]));`,
  'src/lazy.js': `export default ${modern(2)};`,
};

async function expectGated(dist, result, options) {
  expect(await visit(dist, options)).toEqual({ result, polyfillRequests: 1 });
  expect(await visit(dist, { ...options, old: false })).toEqual({ result, polyfillRequests: 0 });
}

test('a web worker has helpers and polyfills of its own', async () => {
  const built = await buildApp(
    {
      'src/index.js': `new Worker(new URL(/* webpackChunkName: "worker" */ './worker.js', import.meta.url)).onmessage = (event) => done(event.data);`,
      'src/worker.js': `import('./lazy.js').then((lazy) => postMessage([${modern(1)}, lazy.default]));`,
      'src/lazy.js': LAZY_APP['src/lazy.js'],
    },
    { plugins: [page()], output: { publicPath: '/' } },
  );
  expectSyntax(built, 2019);
  const worker = scriptsOf(built).find((file) => file.startsWith('worker.'));
  writeFiles(built.dist, { [worker]: OLD_BROWSER + built.read(worker) });
  expect(await visit(built.dist)).toEqual({ result: [1, 2], polyfillRequests: 1 });
});

test('output.module', async () => {
  const built = await buildApp(LAZY_APP, {
    experiments: { outputModule: true },
    output: { module: true },
    plugins: [page({ scriptLoading: 'module' })],
  });
  expectSyntax(built, 2020, 'module');
  await expectGated(built.dist, [1, 2]);
});

test("top-level await for ie 11, with the project's browserslist", async () => {
  const files = {
    '.browserslistrc': 'ie 11',
    'src/index.js': `import late from './late.js'; done([late, (await import('./lazy.js')).default]);`,
    'src/late.js': `export default await Promise.resolve(${modern(1)});`,
    'src/lazy.js': LAZY_APP['src/lazy.js'],
  };
  const built = await buildApp(files, { transpile: { targets: undefined } });
  expectSyntax(built, 5);
  expect((await runInRealm(built, { es5: true })).result).toEqual([1, 2]);
});

test('an import() that webpack ignores leaves an ie 11 build ES5, and still works', async () => {
  const files = {
    'src/index.js':
      "import(/* webpackIgnore: true */ './native.js').then((native) => done(native.default));",
    'dist/native.js': 'export default 1;',
  };
  const built = await buildApp(files, {
    transpile: { targets: 'ie 11', polyfills: false },
    plugins: [page()],
  });
  expect((await visit(built.dist)).result).toBe(1);
  fs.rmSync(path.join(built.dist, 'native.js'));
  expectSyntax(built, 5);
});

describe('library targets', () => {
  const files = {
    'src/index.js': `export class Map { #n = 1; n() { return this.#n; } } export const value = new Map().n() + ${modern(1)};`,
  };
  const read = {
    umd: "require('./main.js').value",
    commonjs2: "require('./main.js').value",
    var: "(0, eval)(fs.readFileSync('main.js', 'utf8') + ';Lib.value')",
    module: "(await import('./main.mjs')).value",
  };

  test.each(Object.keys(read))('%s', async (type) => {
    const module = type === 'module';
    const built = await buildApp(files, {
      transpile: { targets: module ? 'chrome 70' : 'ie 11' },
      experiments: { outputModule: module },
      output: { module, library: { type, name: type === 'var' ? 'Lib' : undefined } },
    });
    expect(scriptsOf(built)).toHaveLength(1);
    expectSyntax(built, ...(module ? [2020, 'module'] : [5]));
    const script = `self = globalThis; ${OLD_BROWSER} (async () => console.log(${read[type]}))()`;
    expect(
      execFileSync(process.execPath, ['-e', script], {
        cwd: built.dist,
        encoding: 'utf8',
        env: {},
      }),
    ).toBe('2\n');
  });
});

test.each([undefined, false])(
  'several entries on one page, runtimeChunk %s',
  async (runtimeChunk) => {
    const { dist } = await buildApp(
      {
        'a.js': `self.a = ${modern(1)};`,
        'b.js': `done([self.a, Object.hasOwn({}, 'x'), ${modern(2)}]);`,
      },
      { entry: { a: './a.js', b: './b.js' }, optimization: { runtimeChunk }, plugins: [page()] },
    );
    await expectGated(dist, [1, false, 2]);
  },
);

test('two separate builds on one page', async () => {
  const dist = createProject();
  const apps = {
    a: {
      'src/index.js': `self.a = import('./lazy.js');`,
      'src/lazy.js': `export default ${modern(1)};`,
    },
    b: {
      'src/index.js': `Promise.all([self.a, import('./lazy.js')]).then(([a, b]) => done([a.default, b.default]));`,
      'src/lazy.js': `class B { static b = Object.hasOwn({ b: 1 }, 'b'); } export default B.b;`,
    },
  };
  let html = '';
  for (const [name, files] of Object.entries(apps)) {
    const output = { path: path.join(dist, name), publicPath: `/${name}/`, uniqueName: name };
    html += (await buildApp(files, { output, plugins: [page()] }))
      .read('index.html')
      .match(/<script.*<\/script>/);
  }
  writeFiles(dist, { 'index.html': html });
  expect(await visit(dist)).toEqual({ result: [1, true], polyfillRequests: 2 });
});

test('Module Federation', async () => {
  const { ModuleFederationPlugin } = webpack.container;
  const shared = {
    './shared.js': {
      singleton: true,
      shareKey: 'shared',
      version: '1.0.0',
      requiredVersion: false,
    },
  };
  const common = { 'shared.js': `export default { ...{ n: ${modern(3)} } };` };
  const host = await buildApp(
    {
      ...common,
      'src/index.js': `Promise.all([import('remote/widget'), import('../shared.js')]).then(([widget, own]) => done([...widget.default, own.default === widget.shared]));`,
    },
    {
      output: { uniqueName: 'host' },
      plugins: [
        page(),
        new ModuleFederationPlugin({ remotes: { remote: 'remote@/remote/entry.js' }, shared }),
      ],
    },
  );
  await buildApp(
    {
      ...common,
      'widget.js': `export { default as shared } from './shared.js'; class A { static #s = 1; static s = A.#s; } export default [A.s, Object.hasOwn({}, 'x')];`,
    },
    {
      entry: {},
      output: { path: path.join(host.dist, 'remote'), uniqueName: 'remote' },
      plugins: [
        new ModuleFederationPlugin({
          name: 'remote',
          filename: 'entry.js',
          exposes: { './widget': './widget.js' },
          shared,
        }),
      ],
    },
  );
  expect((await visit(host.dist)).result).toEqual([1, false, true]);
});

test('Subresource Integrity', async () => {
  const built = await buildApp(LAZY_APP, {
    output: { crossOriginLoading: 'anonymous' },
    plugins: [page(), new SubresourceIntegrityPlugin()],
  });
  expect(built.read('index.html')).toMatch(/<script [^>]*main[^>]* integrity="sha/);
  await expectGated(built.dist, [1, 2]);

  const polyfills = scriptsOf(built).find((file) => file.startsWith('polyfills'));
  fs.appendFileSync(path.join(built.dist, polyfills), ' ');
  await expect(visit(built.dist)).rejects.toThrow(/integrity/);
});

describe("webpack's own HTML", () => {
  const template = {
    ...LAZY_APP,
    'index.html': '<!doctype html><script type="module" src="./src/index.js"></script>',
  };
  test.each([
    ['a generated page', { output: { html: true } }, 1],
    ['a page as the entry', { entry: './index.html' }, 1],
    ['integrity', { output: { html: { integrity: true }, crossOriginLoading: 'anonymous' } }, 1],
    ['inlined scripts', { output: { html: { inline: true } } }, 1],
    ['a policy of hashes', { output: { html: { csp: true } } }, 1],
  ])('%s', async (_, config, polyfillRequests) => {
    const { dist } = await buildApp(template, { experiments: { html: true }, ...config });
    const url = `/${fs.readdirSync(dist).find((file) => file.endsWith('.html'))}`;
    expect(await visit(dist, { url })).toEqual({ result: [1, 2], polyfillRequests });
  });
});

test('a multi-compiler leaves its Node build alone', async () => {
  const context = createProject({ 'src/index.js': `console.log(${modern(1)});` });
  const configs = ['web', 'node'].map((target) =>
    configFor(
      context,
      configWith({
        target,
        optimization: { minimize: false },
        output: { path: path.join(context, target) },
      }),
    ),
  );
  const { stats } = await promisify(webpack)(configs);

  const [web, node] = stats.map(({ compilation }) => ({ dist: compilation.compiler.outputPath }));
  expect(scriptsOf(web).join()).toContain('polyfills');
  expect(fs.readdirSync(node.dist)).toEqual(['main.js']);
  expect(fs.readFileSync(path.join(node.dist, 'main.js'), 'utf8')).toContain('this.#n.at(-1)');
  expect(
    execFileSync(process.execPath, [path.join(node.dist, 'main.js')], {
      encoding: 'utf8',
      env: {},
    }),
  ).toBe('1\n');
});

test('a project that still has babel-loader works, and is told what it can drop', async () => {
  const options = {
    targets: 'ie 11',
    presets: [['@babel/preset-env', { useBuiltIns: 'usage', corejs: '3.40' }]],
  };
  const built = await buildApp(LAZY_APP, {
    transpile: { targets: 'ie 11' },
    module: {
      rules: [{ test: /\.js$/, exclude: /node_modules/, loader: 'babel-loader', options }],
    },
  });
  expectSyntax(built, 5);
  expect((await runInRealm(built, { es5: true })).result).toEqual([1, 2]);
  expect(built.stats.toString({ all: false, logging: 'info' })).toContain(
    'you can drop @babel/preset-env',
  );
});

test('a hot update can bring a helper that the running page lacks', async () => {
  const context = createProject({
    'src/index.js': `import value from './value.js';
      module.hot.accept('./value.js');
      module.hot.check(true).then(() => import('./lazy.js')).then((lazy) => done([value, lazy.default]));`,
    'src/value.js': 'export default 0;',
    'src/lazy.js': 'export default 0;',
  });
  const plugins = [page(), new webpack.HotModuleReplacementPlugin()];
  const config = {
    mode: 'development',
    devtool: 'cheap-module-source-map',
    recordsPath: path.join(context, 'records.json'),
    transpile: { polyfills: false },
    plugins,
  };
  const compiler = webpack(configFor(context, configWith(config)));
  const run = promisify(compiler.run.bind(compiler));
  await run();

  const dist = compiler.outputPath;
  const read = (file) => fs.readFileSync(path.join(dist, file), 'utf8');
  const stale = ['runtime.js', 'main.js']
    .filter((file) => fs.existsSync(path.join(dist, file)))
    .map((file) => [file, read(file)]);
  writeFiles(context, {
    'src/value.js': `export default ${modern(1)};`,
    'src/lazy.js': LAZY_APP['src/lazy.js'],
  });
  await run();
  await promisify(compiler.close.bind(compiler))();

  expectSyntax({ dist, read }, 2019);
  writeFiles(dist, Object.fromEntries(stale));
  expect((await visit(dist, { old: false })).result).toEqual([1, 2]);
});
