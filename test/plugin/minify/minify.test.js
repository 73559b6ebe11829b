const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { scriptsOf, runInRealm } = require('../transpile/realm');
const { buildApp, tryBuildApp } = require('../transpile/setup');

const CSS = `/*! Kept */
/* dropped */
.a { color: #ff0000; display: -webkit-box; display: flex; *zoom: 1; }
.b { -webkit-backdrop-filter: blur(2px); backdrop-filter: blur(2px); top: 0; right: 0; bottom: 0; left: 0; }
@future (x) { .c { new-thing: 1 / 2; } }`;
const APP = {
  'src/index.js': "import './a.css'; const longName = self.x ?? 1; done(longName + longName);",
  'src/a.css': CSS,
};
const extracted = () => ({
  module: { rules: [{ test: /\.css$/, use: [MiniCssExtractPlugin.loader, 'css-loader'] }] },
  plugins: [new MiniCssExtractPlugin({ filename: '[name].[contenthash].css' })],
});
const fileOf = (built, pattern) =>
  built.read(Object.keys(built.stats.compilation.assets).find((name) => pattern.test(name)));

/** Stands for a user's own: it stamps the files that match, and marks them as minimized. */
const stamping = (pattern) => ({
  apply(compiler) {
    const { Compilation, sources } = compiler.webpack;
    compiler.hooks.compilation.tap('stamp', (compilation) =>
      compilation.hooks.processAssets.tap(
        { name: 'stamp', stage: Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE },
        (assets) => {
          for (const name of Object.keys(assets).filter((name) => pattern.test(name))) {
            compilation.updateAsset(name, new sources.ConcatSource('/* stamp */', assets[name]), {
              minimized: true,
            });
          }
        },
      ),
    );
  },
});

test("the code that webpack's own minifier gets wrong stays right", async () => {
  const code =
    'self.f = function (x, h) { h = x.p; if (null === h || void 0 === h) return "nil"; return h; }; done(self.f({ p: 1 }));';
  const built = await buildApp({ 'src/index.js': code }, { transpile: false });
  expect((await runInRealm(built)).result).toBe(1);
  expect(scriptsOf(built).map(built.read).join()).not.toContain('\n');
});

test.each([
  ['extracted', extracted()],
  ['native', { experiments: { css: true } }],
])('%s CSS is minified, and keeps fallbacks, prefixes and unknown syntax', async (_, config) => {
  const built = await buildApp(APP, { ...config, devtool: 'hidden-source-map' });
  expect(fileOf(built, /\.css$/).trim()).toBe(
    '/*! Kept */.a{color:red;display:-webkit-box;display:flex;*zoom: 1}' +
      '.b{-webkit-backdrop-filter:blur(2px);backdrop-filter:blur(2px);top:0;right:0;bottom:0;left:0}' +
      '@future (x){.c {new-thing: 1 / 2;}}',
  );
  expect(fileOf(built, /\.css\.map$/)).toContain('src/a.css');
});

test("a user's minimizer is the only one", async () => {
  const built = await buildApp(APP, {
    ...extracted(),
    optimization: { minimizer: [stamping(/\.css$/)] },
  });
  expect(fileOf(built, /^main.*js$/)).toContain('longName');
});

test("'...' stands for the supplied one, which leaves what the user's has taken", async () => {
  const built = await buildApp(APP, {
    ...extracted(),
    optimization: { minimizer: ['...', stamping(/\.css$/)] },
  });
  expect(fileOf(built, /^main.*js$/)).not.toContain('longName');
  expect(fileOf(built, /\.css$/)).toMatch(/^\/\* stamp.*dropped/s);
});

test('a file that cannot be parsed is named', async () => {
  const plugin = (compiler) =>
    compiler.hooks.thisCompilation.tap('add', (compilation) =>
      compilation.hooks.additionalAssets.tap('add', () =>
        compilation.emitAsset('copied.js', new compiler.webpack.sources.RawSource('let =')),
      ),
    );
  const { errors } = await tryBuildApp({ 'src/index.js': '' }, { plugins: [plugin] });
  expect(errors).toEqual([expect.stringContaining('copied.js cannot be minified')]);
});

test.each([
  ['extracted', extracted],
  ['native', () => ({ experiments: { css: true } })],
])('the name of %s CSS follows the targets without realContentHash', async (_, config) => {
  const nameFor = async (targets) => {
    const built = await buildApp(APP, {
      ...config(),
      transpile: { targets },
      optimization: { realContentHash: false },
    });
    return Object.keys(built.stats.compilation.assets).find((name) => name.endsWith('.css'));
  };
  expect(await nameFor('chrome 120')).not.toBe(await nameFor('chrome 70'));
});
