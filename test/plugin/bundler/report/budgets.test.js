const fs = require('node:fs');
const { build, tryBuild } = require('../../../support/build');
const { ROUTES, appConfig, createApp, logOf, noise, snapshot } = require('../app');

const heavyApp = () =>
  createApp({
    'src/post.js':
      'import big from "@acme/big"; import small from "small"; export default big + small;',
    'node_modules/@acme/big/index.js': `export default '${noise(3, 60_000)}';`,
    'node_modules/small/index.js': `/* ${'a comment '.repeat(20_000)} */\nexport default '${noise(4, 20_000)}';`,
  });

test.each([true, false])('going over fails the build, with compress: %s', async (compress) => {
  const { errors, dist } = await tryBuild(heavyApp(), appConfig({ budget: '20 kB', compress }));
  expect(errors).toHaveLength(1);
  const [, size, excess] = errors[0].match(
    /Route "\/blog\/:slug" loads (3\d\.\d) kB compressed, which is (\S+) kB over its budget of 20\.0 kB/,
  );
  expect(size - excess).toBeCloseTo(20);
  expect(errors[0]).toMatch(/Largest parts \(estimated\): @acme\/big 2\d\.\d kB, small \d\.\d kB/);
  expect(errors[0]).not.toMatch(/Route "\/"|\n +at /);
  expect(fs.existsSync(dist)).toBe(false);
});

test('the limit is exact, and a route’s own budget wins', async () => {
  const app = heavyApp();
  const { routes, assets } = (await build(app, appConfig())).manifest;
  const bytes = routes[1].assets.reduce((sum, name) => sum + assets[name].encodings.br, 0);
  const withBudget = (budget) => ({
    budget: '10 kB',
    routes: { ...ROUTES, '/blog/:slug': { load: './src/post.js', budget } },
  });
  await build(app, appConfig(withBudget(bytes)));
  const { errors } = await tryBuild(app, appConfig(withBudget(bytes - 1)));
  expect(errors).toEqual([expect.stringContaining('which is 1 B over')]);
});

test('pages and hash routes have budgets too, and many give one short error', async () => {
  const paths = Array.from({ length: 12 }, (_, index) => [`#/${index}`, './src/post.js']);
  const options = { routes: Object.fromEntries(paths), budget: 100 };
  const { errors } = await tryBuild(createApp(), appConfig(options));
  expect(errors).toHaveLength(1);
  expect(errors[0].match(/Route "#\//g)).toHaveLength(10);
  expect(errors[0]).toContain('3 more routes are over budget.');
});

test('a development build is not judged', async () => {
  const { manifest } = await build(createApp(), appConfig({ budget: 1 }, { mode: 'development' }));
  expect(manifest.routes).toHaveLength(2);
});

describe('a failed budget still gives a report', () => {
  test('under its own name, where the last manifest hides that', async () => {
    const app = heavyApp();
    const { dist } = await build(app, appConfig({ report: true }));
    const before = snapshot(dist);
    const { read } = await tryBuild(app, appConfig({ report: true, budget: 12_345 }));
    expect(read('h2split-report.html')).toContain('"budget":12345');
    expect(snapshot(dist)).toEqual({ ...before, 'h2split-report.html': expect.any(String) });
  });

  test('as a dotfile, where the last manifest would let servers send it', async () => {
    const app = heavyApp();
    const { dist } = await build(app, appConfig());
    const reports = () => fs.readdirSync(dist).filter((name) => name.includes('report'));
    const failed = await tryBuild(app, appConfig({ report: true, budget: 1 }));
    expect(reports()).toEqual(['.h2split-report.html']);
    expect(logOf(failed)).toMatch(/Report: .*\.h2split-report\.html/);

    await build(app, appConfig({ report: true }));
    expect(reports()).toEqual(['h2split-report.html']);
  });
});
