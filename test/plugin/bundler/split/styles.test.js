const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const CssPlugin = require('mini-css-extract-plugin');
const { launchChromium } = require('../../../support/browser');
const { build } = require('../../../support/build');
const { createProject } = require('../../../support/project');
const { serveStatic } = require('../../../support/static-server');
const { ballast } = require('./random-app');

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

/** Every stylesheet sets `--winner` to its own name. `show(name)` loads a page and reads it. */
function appOf(sheetsByPage, kitBytes = 0) {
  const files = {};
  for (const [page, sheets] of Object.entries(sheetsByPage)) {
    files[`src/${page}.js`] = sheets.map((sheet) => `import './${sheet}.css';`).join('\n');
    for (const sheet of sheets) files[`src/${sheet}.css`] = `body { --winner: ${sheet} }`;
  }
  files['src/kit.css'] += `.kit { content: ${ballast('kit', kitBytes)} }`;
  const loaders = Object.keys(sheetsByPage).map((page) => `${page}: () => import('./${page}.js')`);
  files['src/index.js'] = `const pages = { ${loaders} };
    self.show = (name) => pages[name]()
      .then(() => getComputedStyle(document.body).getPropertyValue('--winner').trim());`;
  return files;
}

/** Shows the pages in turn, and tells which sheet won at the end and what CSS came. */
async function visit({ dist, read }, pages) {
  const server = await serveStatic(dist);
  const tab = await browser.newPage();
  try {
    await tab.goto(server.origin);
    let winner;
    for (const page of pages) winner = await tab.evaluate((name) => self.show(name), page);
    const styles = server.requests.filter((url) => url.endsWith('.css'));
    return { winner, css: styles.map((url) => read(url.slice(1))).join() };
  } finally {
    await tab.close();
    server.close();
  }
}

describe.each([
  [
    'mini-css-extract-plugin',
    () => ({
      module: { rules: [{ test: /\.css$/, use: [CssPlugin.loader, 'css-loader'] }] },
      plugins: [new CssPlugin()],
    }),
  ],
  ["webpack's own CSS", () => ({ experiments: { css: true }, plugins: [] })],
])('with %s', (_, cssConfig) => {
  function buildBoth(files, splitChunks, routes) {
    const buildWith = (...more) => {
      const { plugins, ...config } = cssConfig();
      return build(createProject(files), {
        ...config,
        optimization: { splitChunks, minimize: false },
        plugins: [...plugins, new HtmlPlugin(), ...more],
      });
    };
    const plugin = new H2SplitPlugin({ routes, transpile: false, compress: false });
    return Promise.all([buildWith(plugin), buildWith()]);
  }

  const PAGES = { overrides: ['kit', 'theme'], plain: ['kit'], own: ['kit', 'mine'] };

  test.each([
    [12_000, undefined, 'kit', 2],
    [30_000, undefined, 'theme', 1],
    [30_000, { minSize: 50_000 }, 'kit', 2],
    [30_000, { minSize: { css: 50_000, 'css/mini-extract': 50_000 } }, 'kit', 2],
    [30_000, false, 'kit', 2],
  ])(
    'a second page with %i bytes of the same CSS looks as without the plugin: splitChunks %j',
    async (bytes, splitChunks, winner, copies) => {
      const [ours, plain] = await buildBoth(appOf(PAGES, bytes), splitChunks);
      const seen = await visit(ours, ['overrides', 'plain']);
      expect(seen.winner).toBe(winner);
      expect(seen.css.match(/\.kit/g)).toHaveLength(copies);
      expect((await visit(plain, ['overrides', 'plain'])).winner).toBe(winner);

      expect((await visit(ours, ['overrides'])).winner).toBe('theme');
      const withOwn = await visit(ours, ['overrides', 'own']);
      expect(withOwn.winner).toBe('mine');
      expect(withOwn.css.match(/\.kit/g)).toHaveLength(copies);
    },
  );

  test("an isolated page keeps its order when it leaves a cache group's stylesheet", async () => {
    const styles = { type: /^css/, name: 'styles', chunks: 'all', enforce: true };
    const [ours, plain] = await buildBoth(
      appOf({ home: ['kit', 'theme'], admin: ['kit', 'secret', 'theme'] }),
      { cacheGroups: { styles } },
      { '/': './src/home.js', '/admin': { load: './src/admin.js', isolate: true } },
    );
    const admin = await visit(ours, ['admin']);
    expect(admin.css).toContain('secret');
    expect(admin.css.match(/\.kit/g)).toHaveLength(1);
    expect(admin.winner).toBe('theme');
    expect((await visit(plain, ['admin'])).winner).toBe('theme');
    expect((await visit(ours, ['home'])).css).not.toContain('secret');
  });
});
