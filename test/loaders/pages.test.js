const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { promisify } = require('node:util');
const webpack = require('webpack');
const { pagesRule } = require('../../lib/loaders');
const { summarize } = require('../plugin/bundler/routes/cases');
const { find, loadsOf, routesPlugin } = require('../plugin/bundler/routes/find');
const { configFor } = require('../support/build');
const { createProject, ROOT, writeFiles } = require('../support/project');

const TABLE = path.join(ROOT, 'lib/loaders/pages/table');
const PAGES = [
  ...['_layout', 'index', 'café', '[...rest]', '(shop)/_layout', '(shop)/cart'],
  ...['blog/_layout', 'blog/index', 'blog/[slug]', 'docs/[[lang]]/intro'],
];
const NO_PAGES = ['_parts/button.js', '_hook.js', '.hidden.js', 'index.test.js', 'notes.txt'];
const SHOWN = {
  '/': ['/', '_layout index'],
  '/café': ['/caf%C3%A9', '_layout café'],
  '/cart': ['/cart', '_layout (shop)/_layout (shop)/cart'],
  '/blog': ['/blog', '_layout blog/_layout blog/index'],
  '/blog/:slug': ['/blog/a', '_layout blog/_layout blog/[slug]'],
  '/docs/:lang?/intro': ['/docs/intro', '_layout docs/[[lang]]/intro'],
  '/*': ['/a/b', '_layout [...rest]'],
};

// Each exports a function that asks the real router which pages a URL shows.
const APPS = {
  'React Router': `import { createBrowserRouter, createMemoryRouter } from 'react-router';
    import { reactRoutes } from 'h2-split-webpack-plugin/pages';
    export const start = () => createBrowserRouter(reactRoutes);
    export async function shown(url) {
      const router = createMemoryRouter(reactRoutes);
      await router.navigate(url);
      return router.state.matches.flatMap(({ route }) => route.element?.type.page ?? []);
    }`,
  'Vue Router': `import { createMemoryHistory, createRouter, createWebHistory } from 'vue-router';
    import { vueRoutes as routes } from 'h2-split-webpack-plugin/pages';
    export const start = () => createRouter({ history: createWebHistory(), routes });
    export async function shown(url) {
      const router = createRouter({ history: createMemoryHistory(), routes });
      await router.push(url);
      return router.currentRoute.value.matched.flatMap((it) => it.components?.default.page ?? []);
    }`,
};

const pageCode = (name) => `export default { page: '${name}', render() {} }`;
const createSite = (source, pages = PAGES) =>
  createProject({
    'package.json': '{}',
    'index.js': source,
    ...Object.fromEntries(pages.map((name) => [`pages/${name}.js`, pageCode(name)])),
    ...Object.fromEntries(NO_PAGES.map((name) => [`pages/${name}`, 'not a page'])),
  });
const configOf = (dir = './pages') => ({
  target: 'node',
  output: { library: { type: 'commonjs2' } },
  externals: { 'react-router': 'commonjs react-router', 'vue-router': 'commonjs vue-router' },
  resolve: { alias: { 'h2-split-webpack-plugin/pages': TABLE } },
  module: { rules: [pagesRule({ dir })] },
});

test.each(Object.keys(APPS))('%s shows the pages that discovery finds', async (router) => {
  const { loads, dist, errors, warnings } = await find(createSite(APPS[router]), {}, configOf());
  expect([...errors, ...warnings]).toEqual([]);

  const urls = JSON.stringify(Object.values(SHOWN).map(([url]) => url));
  const script = `Promise.all(${urls}.map(require('./main').shown)).then((it) => console.log(JSON.stringify(it)))`;
  const shown = JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd: dist }));
  const found = Object.entries(loads).map(([key, files]) => [decodeURI(key), files]);
  Object.entries(SHOWN).forEach(([route, [, pages]], index) => {
    expect(shown[index].join(' ')).toBe(pages);
    expect(Object.fromEntries(found)[route]).toEqual(
      pages.split(' ').map((it) => `pages/${it}.js`),
    );
  });
});

test('a new page is noticed in watch mode', async () => {
  const dir = createSite(APPS['Vue Router'], ['index']);
  const plugin = routesPlugin();
  const compiler = webpack(
    configFor(dir, { ...configOf(), mode: 'none', entry: './index.js', plugins: [plugin] }),
  );
  let onBuild;
  const until = (route) =>
    new Promise((resolve) => (onBuild = () => plugin.routes[route] && resolve()));
  const first = until('/');
  const watching = compiler.watch({}, () => onBuild());
  await first;

  const second = until('/blog/:slug');
  writeFiles(dir, { 'pages/blog/[slug].js': pageCode('post') });
  await second;
  await promisify(watching.close).call(watching);
  expect(summarize(loadsOf(plugin.routes))).toEqual({ '/': 'index', '/blog/:slug': 'blog/[slug]' });
});

test("the tables have the routers' own types", () => {
  const dir = createProject({
    'check.ts': `import type { RouteObject } from 'react-router';
      import type { RouteRecordRaw } from 'vue-router';
      import { reactRoutes, vueRoutes } from ${JSON.stringify(TABLE)};
      export const tables: [RouteObject[], RouteRecordRaw[]] = [reactRoutes, vueRoutes];
      // @ts-expect-error A path is text.
      export const path: number = vueRoutes[0].path;`,
  });
  const ts = require('typescript');
  const options = { strict: true, skipLibCheck: true, types: [], module: ts.ModuleKind.Preserve };
  const problems = ts.getPreEmitDiagnostics(
    ts.createProgram([path.join(dir, 'check.ts')], options),
  );
  expect(problems.map((it) => ts.flattenDiagnosticMessageText(it.messageText, '\n'))).toEqual([]);
});

test.each([
  [['blog', 'blog/index'], /blog\.js and blog\/index\.js both stand for \/blog/],
  [['[id]', '[slug]'], /both stand for \/:slug/],
  [['post-[id]'], /has "post-\[id\]" in its path/],
  [['[...rest]/more'], /lies under a \[\.\.\.rest\] folder/],
  [[], /Cannot read the pages folder .*nowhere \(ENOENT\)/, './nowhere'],
])('%j is an error', async (pages, message, ...[dir]) => {
  const { errors } = await find(createSite(APPS['Vue Router'], pages), {}, configOf(dir));
  expect(errors).toEqual([expect.stringMatching(message)]);
  expect(errors[0]).not.toMatch(/^\s+at /m);
});

test('without the rule, the import says what to add', () => {
  expect(() => require(TABLE)).toThrow('add pagesRule() to module.rules');
});
