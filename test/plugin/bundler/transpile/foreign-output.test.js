const webpack = require('webpack');
const { expectSyntax, runInRealm, scriptsOf } = require('./realm');
const { buildApp, modern, tryBuildApp } = require('./setup');

const APP = {
  'src/index.js': `import(/* webpackChunkName: "page" */ './page.js').then((page) => done([${modern(1)}, page.default]));`,
  'src/page.js': `import n from './n.js'; export default ${modern(2)} + n;`,
  'src/n.js': `self.n = 1; export default ${modern(0)};`,
};
const OPTIONS = {
  transpile: { targets: 'ie 11', polyfills: false },
  split: false,
  output: { filename: '[name].js', chunkFilename: '[name].js' },
  optimization: { minimize: false, concatenateModules: false },
};

const rewrite = (file, change) => (compiler) =>
  compiler.hooks.thisCompilation.tap('test', (compilation) =>
    compilation.hooks.processAssets.tap({ name: 'test', stage: 0 }, () =>
      compilation.updateAsset(file, (old) => new webpack.sources.RawSource(change(old.source()))),
    ),
  );
const wrapFactories = (wrap) => (compiler) =>
  compiler.hooks.thisCompilation.tap('test', (compilation) =>
    webpack.javascript.JavascriptModulesPlugin.getCompilationHooks(
      compilation,
    ).renderModulePackage.tap('test', (old, module, { chunk }) =>
      chunk.hasRuntime() ? old : new webpack.sources.RawSource(wrap(old.source())),
    ),
  );

test.each([
  [
    'another bootstrap',
    'main.js',
    rewrite('main.js', (code) => code.replace('// webpackBootstrap', '')),
  ],
  ['no marks', 'page.js', rewrite('page.js', (code) => code.replace(/\/\*h2split:.*?\*\//g, ''))],
  ['a chunk in a string', 'page.js', rewrite('page.js', (code) => `eval(${JSON.stringify(code)})`)],
  [
    'factories in strings',
    'page.js',
    wrapFactories((code) => `eval(${JSON.stringify(`(${code})`)})`),
  ],
])('%s: %s runs as it is, with one warning', async (_, file, plugin) => {
  const built = await tryBuildApp(APP, { ...OPTIONS, plugins: [plugin] });
  expect(built.errors).toEqual([]);
  expect(built.warnings).toEqual([expect.stringContaining(`${file} is left as it is`)]);
  expect(scriptsOf(built).filter((name) => built.read(name).includes('#n'))).toEqual([file]);
  expect(await runInRealm(built)).toEqual({
    result: [1, 2],
    globals: ['webpackChunk', 'n'].map((name) => expect.stringContaining(name)),
  });
});

test.each([
  ['output.iife: false', { output: { ...OPTIONS.output, iife: false } }],
  ['a banner', { plugins: [new webpack.BannerPlugin('A { banner }')] }],
  [
    'a raw banner',
    { plugins: [new webpack.BannerPlugin({ banner: '#!/bin/x\nself.a = 1;', raw: true })] },
  ],
  ['a footer', { plugins: [new webpack.BannerPlugin({ banner: 'End', footer: true })] }],
  [
    'a function around a chunk',
    { plugins: [rewrite('page.js', (code) => `(function () {${code}})()`)] },
  ],
  [
    'a function around the runtime',
    { plugins: [rewrite('main.js', (code) => `(function () {${code}})()`)] },
  ],
  ['a call around each factory', { plugins: [wrapFactories((code) => `Object(${code})`)] }],
])('code is lowered and runs with %s', async (name, options) => {
  const built = await buildApp(APP, { ...OPTIONS, ...options });
  expectSyntax(built, name === 'a raw banner' ? 2023 : 5);
  expect(scriptsOf(built).map(built.read).join()).not.toContain('#n =');
  expect((await runInRealm(built)).result).toEqual([1, 2]);
});

test('a BigInt literal keeps no file from being ES5', async () => {
  const built = await tryBuildApp(
    { 'src/index.js': 'done([String(0x10n << 60n), { 1n: 2 }]);' },
    OPTIONS,
  );
  expectSyntax(built, 5);
  expect((await runInRealm(built)).result).toEqual(['18446744073709551616', { 1: 2 }]);
});
