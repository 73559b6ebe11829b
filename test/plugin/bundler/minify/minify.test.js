const { TraceMap, eachMapping } = require('@jridgewell/trace-mapping');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { EntryPlugin, SourceMapDevToolPlugin, sources } = require('webpack');
const { H2SplitPlugin } = require('../../../..');
const { build } = require('../../../support/build');
const { createProject } = require('../../../support/project');
const { scriptsOf, runInRealm } = require('../transpile/realm');
const { buildApp } = require('../transpile/setup');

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
    '/*! Kept */.a{color:#f00;display:-webkit-box;display:flex;*zoom:1}' +
      '.b{-webkit-backdrop-filter:blur(2px);backdrop-filter:blur(2px);top:0;right:0;bottom:0;left:0}' +
      '@future (x){.c{new-thing:1/2}}',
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

test('an empty list of minimizers stays empty', async () => {
  const built = await buildApp(APP, { ...extracted(), optimization: { minimizer: [] } });
  expect(fileOf(built, /^main.*js$/)).toContain('longName');
});

test.each([
  ['sets the list', () => [stamping(/\.css$/)], true],
  ["puts its own before '...'", () => [stamping(/\.css$/), '...'], false],
])('a later plugin that %s keeps its minimizer', async (_, listOf, keepsNames) => {
  const { module, plugins } = extracted();
  const later = ({ options }) => void (options.optimization.minimizer = listOf());
  const built = await build(createProject(APP), {
    module,
    plugins: [...plugins, new H2SplitPlugin({ compress: false }), later],
  });
  expect(fileOf(built, /\.css$/)).toMatch(/^\/\* stamp/);
  expect(fileOf(built, /^main.*js$/).includes('longName')).toBe(keepsNames);
});

test("options for webpack's own minimizer keep it for that type of file", async () => {
  const data = (compiler) =>
    compiler.hooks.thisCompilation.tap('data', (compilation) =>
      compilation.emitAsset('data.json', new sources.RawSource('{ "a": 1 }')),
    );
  const { module, plugins } = extracted();
  const built = await buildApp(APP, {
    module,
    plugins: [...plugins, data],
    optimization: { minimizeOptions: { json: true } },
  });
  expect(built.read('data.json')).toBe('{"a":1}');
  expect(fileOf(built, /\.css$/)).toContain('color:#f00');
  expect(fileOf(built, /^main.*js$/)).not.toContain('longName');
});

test("a child compiler's file is minified before it gets its map", async () => {
  const child = (compiler) =>
    compiler.hooks.make.tapAsync('child', (compilation, done) =>
      compilation
        .createChildCompiler('child', { filename: 'child.js' }, [
          new EntryPlugin(compiler.context, './src/child.js', 'child'),
        ])
        .runAsChild(done),
    );
  const built = await buildApp(
    { 'src/index.js': '', 'src/child.js': 'self.f = (longName) => longName;' },
    { devtool: 'source-map', plugins: [child] },
  );
  expect(built.read('child.js')).toMatch(/^self\.f=\w=>\w;\n\/\/# sourceMappingURL=child.js.map$/);
});

test.each([
  ...[
    'source-map',
    'cheap-source-map',
    'cheap-module-source-map',
    'nosources-source-map',
    'hidden-nosources-cheap-source-map',
    'inline-source-map',
    'inline-cheap-module-source-map',
  ].map((devtool) => [devtool, devtool, []]),
  [
    'a plugin without columns',
    false,
    [new SourceMapDevToolPlugin({ filename: '[file].map', columns: false })],
  ],
])('%s maps scripts and CSS', async (_, devtool, mapPlugins) => {
  const built = await buildApp(
    { ...APP, 'src/index.js': `/*! Licence */\n${APP['src/index.js']}` },
    {
      devtool,
      module: {
        rules: [
          {
            test: /\.css$/,
            use: [
              MiniCssExtractPlugin.loader,
              { loader: 'css-loader', options: { sourceMap: true } },
            ],
          },
        ],
      },
      plugins: [...extracted().plugins, ...mapPlugins],
    },
  );
  const mappedSources = (extension) => {
    const inline = /sourceMappingURL=data:.*base64,([\w+/=]+)/.exec(
      fileOf(built, new RegExp(`^main.*${extension}$`)),
    );
    const map = inline ? atob(inline[1]) : fileOf(built, new RegExp(`^main.*${extension}.map$`));
    const found = new Set();
    eachMapping(new TraceMap(map), ({ source }) => found.add(source));
    return [...found].join();
  };
  expect(mappedSources('js')).toContain('src/index.js');
  expect(mappedSources('css')).toContain('src/a.css');
});

test.each([
  ['extracted', extracted],
  ['native', () => ({ experiments: { css: true } })],
])('the name of %s CSS shows that it is minified, without realContentHash', async (_, config) => {
  const nameFor = async (minimize) => {
    const built = await buildApp(APP, {
      ...config(),
      output: { filename: '[name].[contenthash].js' },
      optimization: { realContentHash: false, minimize },
    });
    return Object.keys(built.stats.compilation.assets).find((name) => name.endsWith('.css'));
  };
  expect(await nameFor(true)).not.toBe(await nameFor(false));
});
