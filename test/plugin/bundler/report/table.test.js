const { execFile } = require('node:child_process');
const { promisify } = require('node:util');
const { build } = require('../../../support/build');
const { ENV } = require('../../../support/cli');
const { ROOT } = require('../../../support/project');
const { appConfig, createApp, logOf } = require('../app');

const WEBPACK = require.resolve('webpack/bin/webpack');

/** Runs Node in an app whose `config` the code `setUp` has changed. */
async function runNode(args, setUp = '') {
  const cwd = createApp({
    'webpack.config.js': `
      const { H2SplitPlugin } = require(${JSON.stringify(ROOT)});
      const config = { plugins: [new H2SplitPlugin({ transpile: false })] };
      ${setUp}
      module.exports = config;`,
    'build.js': `
      require('webpack')(require('./webpack.config.js'), (error) => { if (error) throw error; });`,
  });
  return promisify(execFile)(process.execPath, args, { cwd, env: ENV });
}

const webpackCli = (...args) => runNode([WEBPACK, ...args]);

test('webpack’s command prints the table in production', async () => {
  const { stdout } = await webpackCli('--mode=production');
  expect(stdout).toMatch(/Route +Files +Brotli\n.*\/ +1 +[\d.]+ k?B/);
});

test('--json stays JSON', async () => {
  const { stdout, stderr } = await webpackCli('--mode=production', '--json');
  expect(JSON.parse(stdout).errors).toEqual([]);
  expect(stdout + stderr).not.toContain('Brotli');
});

// These set-ups bear each tool's marks. bench/toolchains runs the tools themselves.
describe('under a tool that shows no stats', () => {
  const plugin = (name) => `config.plugins.push(new (class ${name} { apply() {} })());`;
  const VUE = 'process.VUE_CLI_SERVICE = {};';
  const REACT = `${plugin('ModuleNotFoundPlugin')} config.stats = 'errors-warnings';`;
  const ANGULAR = `${plugin('DedupeModuleResolvePlugin')} config.stats = { all: false };`;

  test.each(
    [
      ['Vue CLI', 1, VUE],
      ['Create React App', 1, REACT],
      ['Angular', 1, ANGULAR],
      ['a script of the user’s', 0, ''],
      ['Vue CLI with --silent', 0, VUE, ['build.js', '--silent']],
      ['Vue CLI with a quiet preset', 0, `${VUE} config.stats = 'errors-warnings';`],
      ['Create React App with no stats', 0, `${REACT} config.stats = false;`],
      ['Angular with no logging', 0, `${ANGULAR} config.stats.logging = false;`],
      ['webpack’s command with Vue CLI’s config', 1, VUE, [WEBPACK]],
      ['the same with --json', 0, VUE, [WEBPACK, '--json']],
    ].map(([name, count, setUp, args = ['build.js']]) => ({ name, count, setUp, args })),
  )('$name: $count tables', async ({ count, setUp, args }) => {
    const { stdout, stderr } = await runNode(args, setUp);
    expect((stdout + stderr).match(/Route +Files +Brotli\n/g) ?? []).toHaveLength(count);
  });
});

test('a row adds up the route’s brotli sizes', async () => {
  const result = await build(createApp(), appConfig());
  const { routes, assets } = result.manifest;
  const bytes = routes[1].assets.reduce((sum, name) => sum + assets[name].encodings.br, 0);
  expect(logOf(result)).toMatch(new RegExp(`/blog/:slug +3 +${(bytes / 1000).toFixed(1)} kB$`));
});

test('it says so when nothing is compressed, and is quiet in development', async () => {
  expect(logOf(await build(createApp(), appConfig({ compress: false })))).toContain('Uncompressed');
  expect(logOf(await build(createApp(), appConfig({}, { mode: 'development' })))).toBe('');
});
