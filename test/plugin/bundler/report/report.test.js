const fs = require('node:fs');
const path = require('node:path');
const { build, tryBuild } = require('../../../support/build');
const { writeFiles } = require('../../../support/project');
const { reportBrowser } = require('../../../support/report-page');
const { SERVERS, startServer } = require('../../../support/servers');
const { ROUTES, appConfig, assetOf, createApp, noise } = require('../app');

const postSource = (text) =>
  `import chart from './chart.js'; import './post.css'; export default chart + '${text}';`;

const browser = reportBrowser();
let page;

async function open(file, options) {
  page = await browser.open(file, options);
}

const rowOf = (label) => page.locator('tbody tr', { has: page.getByTitle(label, { exact: true }) });
const summaryOf = (text) => page.locator('dialog summary', { hasText: text }).last();
const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;

describe('the report of a second release', () => {
  let manifest, dist, file;

  beforeAll(async () => {
    const app = createApp({
      'src/post.js': postSource('one'),
      'src/post.css': 'p { color: red }',
      'src/chart.js': 'import { draw } from "plotter"; export default draw();',
      'src/stats.js': 'export { default } from "./chart.js";',
      'src/entry.js': 'import "./index.js"; window.stats = () => import("./stats.js");',
      'node_modules/plotter/index.js': `export const draw = () => '${noise(6, 40_000)}';`,
    });
    const routes = { ...ROUTES, '/stats': { load: './src/stats.js', budget: '25 kB' } };
    const config = () =>
      appConfig({ routes, report: true, previous: 'dist' }, { entry: './src/entry.js' });
    await build(app, config());
    writeFiles(app, { 'src/post.js': postSource('two'.repeat(20) + noise(7, 50)) });
    ({ manifest, dist } = await build(app, config()));
    file = path.join(dist, 'h2split-report.html');
  });

  test('gives each route a bar to scale, and its size', async () => {
    await open(file);
    const scales = [];
    for (const { path, assets } of manifest.routes) {
      const bytes = assets.reduce(
        (sum, name) => sum + (manifest.assets[name].encodings?.br ?? manifest.assets[name].size),
        0,
      );
      expect(await rowOf(path).innerText()).toContain(kB(bytes));
      const widths = await rowOf(path)
        .locator('.bar i')
        .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().width));
      expect(widths).toHaveLength(assets.length);
      scales.push(widths.reduce((a, b) => a + b) / bytes);
    }
    expect(Math.max(...scales) / Math.min(...scales)).toBeLessThan(1.02);
    expect(await rowOf('/stats').getByTitle('Budget: 25.0 kB').count()).toBe(1);
  });

  test('marks in the grid just the files that a route shares', async () => {
    await open(file);
    for (const route of manifest.routes) {
      const others = manifest.routes.filter((other) => other !== route).flatMap((r) => r.assets);
      const marked = await rowOf(route.path)
        .locator('.cell i')
        .evaluateAll((marks) => marks.map((mark) => mark.title));
      expect(marked.sort()).toEqual(route.assets.filter((name) => others.includes(name)).sort());
    }
  });

  test('shows what the deploy costs on each route', async () => {
    await open(file);
    const [runtime, post] = ['runtime.js', 'post.js'].map((name) => assetOf(manifest, name));
    const cost = (label) => rowOf(label).getByTitle('without deltas').innerText();
    expect(await cost('/')).toBe(`${runtime.deltas[0].size} B`);
    expect(await cost('/blog/:slug')).toBe(`${runtime.deltas[0].size + post.deltas[0].size} B`);
  });

  test.each([
    ['/blog/:slug', './src/post.js'],
    ['/stats', './src/stats.js'],
  ])('leads to the chain of imports on %s by keyboard alone', async (label, module) => {
    await open(file);
    const focused = () => page.evaluate(() => document.activeElement.innerText);
    const tabTo = async (text) => {
      for (let presses = 0; !(await focused()).startsWith(text); presses++) {
        if (presses > 40) throw new Error(`Tab does not reach ${text}.`);
        await page.keyboard.press('Tab');
      }
      await page.keyboard.press('Enter');
    };
    await tabTo(label);
    await tabTo('plotter\n');
    await summaryOf('plotter/index.js').waitFor();
    await tabTo('plotter/index.js');

    const chain = page.getByRole('list', { name: 'Chain of imports' });
    await chain.waitFor();
    expect(await chain.locator('code').allInnerTexts()).toEqual([
      './src/entry.js',
      ...(label === '/stats' ? [] : ['./src/index.js']),
      module,
      './src/chart.js',
      'plotter/index.js',
    ]);
    await page.keyboard.press('Escape');
    expect(await focused()).toBe(label);
  });

  test('finds a style sheet by name, and says why it is there', async () => {
    await open(file);
    await page.getByRole('button', { name: '/blog/:slug' }).click();
    await page.getByLabel('Find a module').fill('POST.css');
    await summaryOf('./src/post.css').click();
    expect(await page.locator('ol.chain').innerText()).toMatch(
      /import\(\).*post\.js\s+imports.*post\.css/s,
    );
  });

  test('opens a file into its packages and routes', async () => {
    await open(file);
    await page.locator('th.file button').nth(2).click();
    expect(await page.getByRole('dialog').innerText()).toMatch(
      /\/blog\/:slug\s+\/stats.*plotter\s+1 module/s,
    );
  });

  test.each(['light', 'dark'])('has readable text in %s, on a phone too', async (colorScheme) => {
    await open(file, { colorScheme, viewport: { width: 375, height: 700 } });
    const { background, colours, width } = await page.evaluate(() => ({
      background: getComputedStyle(document.querySelector('section')).backgroundColor,
      colours: [...document.querySelectorAll('main *')].map((e) => getComputedStyle(e).color),
      width: document.documentElement.scrollWidth,
    }));
    const luminance = (colour) =>
      colour
        .match(/\d+/g)
        .reduce((sum, value, i) => sum + [0.2126, 0.7152, 0.0722][i] * (value / 255) ** 2.2, 0.05);
    expect(luminance(background) > 0.5).toBe(colorScheme === 'light');
    for (const colour of new Set(colours)) {
      const pair = [colour, background].map(luminance);
      expect(Math.max(...pair) / Math.min(...pair)).toBeGreaterThan(4.5);
    }
    expect(width).toBe(375);
  });

  test.each(SERVERS)('is not sent by %s', async (kind) => {
    const server = await startServer(kind, dist);
    page = await browser.newPage();
    try {
      await page.goto(server.origin);
      const sent = await page.evaluate(() => fetch('/h2split-report.html').then((r) => r.text()));
      expect(fs.readFileSync(file, 'utf8')).toContain('Route report');
      expect(sent).not.toContain('Route report');
    } finally {
      await server.close();
    }
  });
});

test('the planner’s choices and the causes of polyfills come from the build', async () => {
  const app = createApp({
    'src/home.js': 'import tiny from "./tiny.js"; export default tiny();',
    'src/post.js': 'import tiny from "./tiny.js"; export default Object.hasOwn({}, tiny());',
    'src/tiny.js': 'export default () => document.title;',
  });
  const options = { report: true, split: true, transpile: { targets: 'chrome 80' } };
  await open(`${(await build(app, appConfig(options))).dist}/h2split-report.html`);
  const text = (id) => page.locator(id).innerText();
  expect(await text('#decisions')).toMatch(/(copied|merged)\s+\.\/src\/tiny\.js\s+.*\d+ B/);
  expect(await text('#polyfills')).toMatch(/es\.object\.has-own\s+\S*src\/post\.js/);
  expect(await text('#files')).toContain('older browsers only');
});

describe('the option report', () => {
  test.each([
    ['reports/size.html', ['reports/size.html']],
    ['../size.html', undefined],
  ])('can name the file %s', async (report, hidden) => {
    const { read, manifest } = await build(createApp(), appConfig({ report }));
    expect(read(report)).toContain('Route report');
    expect(manifest.private).toEqual(hidden);
  });

  test('cannot name a file of the build', async () => {
    const { errors } = await tryBuild(createApp(), appConfig({ report: './index.html' }));
    expect(errors).toEqual([expect.stringContaining('"index.html", but the build has a file')]);
  });

  test('gives a warning if it names a folder', async () => {
    const { warnings } = await tryBuild(createApp(), appConfig({ report: '../src' }));
    expect(warnings).toEqual([expect.stringMatching(/cannot be written to .*src \(EISDIR\)/)]);
  });

  test('when turned off, takes the report that nothing would hide', async () => {
    const app = createApp();
    await build(app, appConfig({ report: true }));
    const { dist } = await build(app, appConfig());
    expect(fs.readdirSync(dist)).not.toContain('h2split-report.html');
  });
});
