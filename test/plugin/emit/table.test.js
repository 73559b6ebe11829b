const { execFile } = require('node:child_process');
const { promisify } = require('node:util');
const { formatTable } = require('../../../lib/plugin/emit/table');
const { build } = require('../../support/build');
const { ROOT } = require('../../support/project');
const { appConfig, createApp, logOf } = require('./app');

async function webpackCli(...args) {
  const cwd = createApp({
    'webpack.config.js': `
      const { H2SplitPlugin } = require(${JSON.stringify(ROOT)});
      module.exports = { plugins: [new H2SplitPlugin({ transpile: false })] };`,
  });
  const command = [require.resolve('webpack/bin/webpack'), ...args];
  return promisify(execFile)(process.execPath, command, { cwd });
}

test('webpack’s command prints the table in production', async () => {
  const { stdout } = await webpackCli('--mode=production');
  expect(stdout).toMatch(/Route +Files +Brotli\n.*\/ +2 +[\d.]+ k?B/);
});

test('--json stays JSON', async () => {
  const { stdout, stderr } = await webpackCli('--mode=production', '--json');
  expect(JSON.parse(stdout).errors).toEqual([]);
  expect(stdout + stderr).not.toContain('Brotli');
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

test('of 500 routes it shows the ten largest', () => {
  const costs = Array.from({ length: 500 }, (_, i) => ({ label: `/${i}`, files: [], bytes: i }));
  const lines = formatTable(costs, 'Brotli').split('\n');
  expect(lines).toHaveLength(12);
  expect(lines[1]).toMatch(/^\/499 /);
  expect(lines[11]).toBe('and 490 more routes, from 0 B to 489 B');
});
