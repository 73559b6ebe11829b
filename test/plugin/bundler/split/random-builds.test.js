const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const CssPlugin = require('mini-css-extract-plugin');
const { launchChromium } = require('../../../support/browser');
const { build } = require('../../../support/build');
const { createProject, writeFiles } = require('../../../support/project');
const { serveStatic } = require('../../../support/static-server');
const { apps, writeApp, ballast } = require('./random-app');

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

function buildApp(dir, { folder, module, routes }) {
  return build(dir, {
    experiments: { outputModule: module },
    output: { path: path.join(dir, folder), module, publicPath: '/', clean: true },
    optimization: { minimize: false, ...(!routes && { splitChunks: false }) },
    module: { rules: [{ test: /\.css$/, use: [CssPlugin.loader, 'css-loader'] }] },
    plugins: [
      new HtmlPlugin({ scriptLoading: module ? 'module' : 'defer' }),
      new CssPlugin({ filename: '[name].[contenthash:8].css' }),
      routes && new H2SplitPlugin({ routes, transpile: false, compress: false }),
    ],
  });
}

/** Opens each route cold, then its dialog, then every other route. */
async function observe(dist, count) {
  const server = await serveStatic(dist, { headers: { 'cache-control': 'no-store' } });
  const page = await browser.newPage();
  const visits = [];
  for (let n = 0; n < count; n++) {
    server.requests.length = 0;
    await page.goto(`${server.origin}/${n}`);
    const cold = await page.evaluate(async (n) => {
      await self.show(n);
      const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
      return { ran: [...self.log], cascade: [...new Set(rules.map((r) => r.selectorText))] };
    }, n);
    const fetched = server.requests.slice(1).map((url) => url.slice(1));
    const tour = await page.evaluate(
      async ([n, count]) => {
        await self.dialog(n);
        for (let other = 0; other < count; other++) await self.show(other);
        return self.log;
      },
      [n, count],
    );
    visits.push({ behaviour: { cold, tour }, fetched });
  }
  await page.close();
  server.close();
  return visits;
}

const samples = fc.sample(apps, { seed: 7, numRuns: 4 });

describe.each(samples.map((app, n) => [n, n % 2 ? 'module' : 'classic', app]))(
  'random app %i, %s output',
  (_, format, app) => {
    const module = format === 'module';
    const { files, routes } = writeApp(app);
    let dir, ours, visits;

    beforeAll(async () => {
      dir = createProject(files);
      ours = await buildApp(dir, { folder: 'ours', module, routes });
      visits = await observe(ours.dist, app.pages.length);
    });

    async function renamedBy(changes, moreRoutes) {
      const copy = createProject(files);
      writeFiles(copy, changes);
      const next = await buildApp(copy, {
        folder: 'next',
        module,
        routes: { ...routes, ...moreRoutes },
      });
      return fs.readdirSync(ours.dist).filter((file) => !fs.existsSync(path.join(next.dist, file)));
    }

    test('modules run once and styles cascade, in the same order as unsplit', async () => {
      const plain = await buildApp(dir, { folder: 'plain', module });
      const expected = await observe(plain.dist, app.pages.length);
      expect(visits.map((visit) => visit.behaviour)).toEqual(expected.map((v) => v.behaviour));
      for (const { tour } of visits.map((visit) => visit.behaviour)) {
        expect(tour).toEqual([...new Set(tour)]);
      }
    });

    test('each route fetches what the manifest lists', () => {
      visits.forEach(({ fetched }, n) => {
        const { assets } = ours.manifest.routes.find((route) => route.path === `/${n}`);
        expect(fetched.toSorted()).toEqual(assets.toSorted());
      });
    });

    test('no public route receives code that only isolated routes run', () => {
      const open = visits.filter((_, n) => !app.pages[n].isolate);
      const ranInPublic = new Set(open.flatMap(({ behaviour }) => behaviour.cold.ran));
      const isolated = visits
        .flatMap(({ behaviour }) => behaviour.cold.ran)
        .filter((mark) => !ranInPublic.has(mark));
      const received = open.flatMap(({ fetched }) => fetched.map(ours.read)).join();
      expect(isolated.filter((mark) => received.includes(mark))).toEqual([]);
    });

    test("editing a page, in another folder, renames only the page's file and the runtime", async () => {
      const edited = `${files['src/page1.js']}\nself.more = ${ballast('edit', 9000)};`;
      const renamed = await renamedBy({ 'src/page1.js': edited });
      const stems = renamed.map((file) => file.split('.')[0]);
      // Rspack numbers a page's file.
      expect(stems.toSorted((a) => (a === 'main' ? -1 : 1))).toEqual([
        'main',
        expect.stringMatching(/^(page1|\d+)$/),
      ]);
    });

    test('a new route and a new import rename no vendor file', async () => {
      const renamed = await renamedBy(
        {
          'node_modules/extra/index.js': `self.extra = ${ballast('extra', 40_000)};`,
          'node_modules/small/index.js': 'self.small = 1;',
          'src/new.js': "import 'extra';",
          'src/page2.js': `import 'small';\n${files['src/page2.js']}`,
          'src/index.js': `${files['src/index.js']}\nself.added = () => import('./new.js');`,
        },
        { '/new': './src/new.js' },
      );
      const isVendorFile = (file) => {
        const names = [...ours.read(file).matchAll(/ran:(\w+);/g)].map(([, name]) => name);
        return names.length > 0 && !names.some((name) => `src/${name}.js` in files);
      };
      expect(fs.readdirSync(ours.dist).filter(isVendorFile)).not.toEqual([]);
      expect(renamed.filter(isVendorFile)).toEqual([]);
    });
  },
);

test('the random apps include isolated routes', () => {
  expect(samples.filter(({ pages }) => pages.some((page) => page.isolate)).length).toBeGreaterThan(
    1,
  );
});
