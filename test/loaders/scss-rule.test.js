const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { scssRule } = require('h2-split-webpack-plugin/loaders');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { build } = require('../support/build');
const { ROOT, createProject } = require('../support/project');

const FILES = {
  'src/index.js': "import './a.scss'; import './b.sass';",
  'src/a.scss': '\uFEFF$gap: 2px;\r\n.a { .b { margin: $gap * 2; } }',
  'src/b.sass': '.c::after\n  content: "→"\n',
};

test('extracts both syntaxes in production, with no byte-order mark between them', async () => {
  const { read } = await build(createProject(FILES), {
    module: { rules: [scssRule()] },
    plugins: [new MiniCssExtractPlugin()],
    optimization: { minimize: false },
  });
  expect(read('main.css').replaceAll('\n', '')).toBe('.a .b{margin:4px}.c::after{content:"→"}');
});

test('leaves styles in the script in development', async () => {
  const mode = 'development';
  const { dist, read } = await build(createProject(FILES), {
    mode,
    module: { rules: [scssRule({ mode })] },
  });
  expect(fs.readdirSync(dist)).toEqual(['main.js']);
  expect(read('main.js')).toContain('margin: 4px');
});

test('refuses a mode that webpack does not have', () => {
  expect(() => scssRule({ mode: 'dev' })).toThrow('scssRule() knows no mode "dev".');
});

test('names the packages to install', () => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'scss-rule-'));
  fs.cpSync(path.join(ROOT, 'lib'), cwd, { recursive: true });
  const script = "require('./loaders/scss-rule').scssRule()";
  const { stderr } = spawnSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' });
  fs.rmSync(cwd, { recursive: true });
  expect(stderr).toContain(
    'npm install --save-dev mini-css-extract-plugin css-loader sass-loader sass',
  );
});

test('names a loader that is too old, but only one that the mode uses', () => {
  const installed = (name, version) => ({
    [`node_modules/${name}/package.json`]: JSON.stringify({ version, exports: './dist/cjs.js' }),
    [`node_modules/${name}/dist/package.json`]: '{ "type": "commonjs" }',
    [`node_modules/${name}/dist/cjs.js`]: '',
  });
  const cwd = createProject({
    ...installed('sass-loader', '12.6.0'),
    ...installed('css-loader', '6.0.0'),
    ...installed('style-loader', '2.0.0'),
  });
  const script = `require(${JSON.stringify(path.join(ROOT, 'lib/loaders'))}).scssRule()`;
  const { stderr } = spawnSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' });
  expect(stderr).toContain(
    'scssRule() needs sass-loader 13 or later (found 12.6.0). Run: npm install --save-dev sass-loader@13',
  );
});
