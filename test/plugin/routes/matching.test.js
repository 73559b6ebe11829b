// Random tables go through the stage and into a manifest. Every reader of that must then pick, for
// random URLs, the page that the router's own matcher picks.
const esbuild = require('esbuild');
const fc = require('fast-check');
const { matchRoutes } = require('react-router');
const { createRouterMatcher } = require('vue-router');
const { createMatcher } = require('../../../lib/manifest/match');
const { routeRules } = require('../../../lib/manifest/route-rules');
const { validateManifest } = require('../../../lib/manifest/validate');
const { compileForBrowser } = require('../../../lib/plugin/common/compile');
const { joinParts } = require('../../../lib/plugin/release/parts');
const { encodeTables } = require('../../../lib/plugin/runtime/route-table');
const { findIn, graphOf } = require('./graph');

const WORDS = ['a', 'b', 'B', 'c', '1', '22', 'a-1', 'c.json'];
const urls = fc.array(
  fc.array(fc.constantFrom(...WORDS), { maxLength: 4 }).map((words) => `/${words.join('/')}`),
  { minLength: 40, maxLength: 40 },
);

/** Trees of records. An `end` takes the rest of the path, so its record has no children. */
function tablesOf(segments, ends, leaves = []) {
  const path = fc.array(fc.constantFrom(...segments), { minLength: 1, maxLength: 2 });
  const leaf = fc
    .tuple(path, fc.constantFrom([], [], ...ends.map((end) => [end])))
    .map((parts) => ({ path: parts.flat().join('/') }));
  const child = fc.oneof(leaf, leaf, fc.constantFrom(...leaves, ...ends.map((path) => ({ path }))));
  const parent = fc.record({
    path: path.map((parts) => parts.join('/')),
    children: fc.array(child, { minLength: 1, maxLength: 3 }),
  });
  return fc.array(fc.oneof(child, parent), { minLength: 2, maxLength: 7 }).map((records) => {
    let count = 0;
    const named = ({ path, children, ...record }, start = '') => ({
      ...record,
      name: `./page${count++}`,
      path: path === undefined ? path : start + path.replace(/:p/g, () => `:p${count++}`),
      children: children?.map((it) => named(it)),
    });
    return records.map((record) => named(record, '/'));
  });
}

const flat = (records = []) => records.flatMap((it) => [it, ...flat(it.children)]);
const tableCode = (records, key) =>
  `[${records.map(({ name, path, index, children }) => {
    const below = children ? `children: ${tableCode(children, key)}` : '';
    return `{ path: ${JSON.stringify(path)}, index: ${index}, ${key}: () => import('${name}'), ${below} }`;
  })}]`;

async function manifestOf(index, pages, options) {
  const texts = { './index': index, ...Object.fromEntries(pages.map((name) => [name, ''])) };
  const found = await findIn(graphOf(texts), options);
  expect([...found.errors, ...found.warnings]).toEqual([]);
  const routes = found.routes.map(({ path, patterns, ranks, imports }) => ({
    ...{ path, patterns, ranks },
    assets: imports.map(({ target }) => target.name),
  }));
  const assets = Object.fromEntries(pages.map((name) => [name, { url: '/', as: 'script' }]));
  return validateManifest(JSON.parse(JSON.stringify({ version: 1, routes, assets })));
}

/** What each kind of reader loads for a URL. */
function readersOf({ routes }) {
  const match = createMatcher(routes);
  const rules = routeRules(routes).map((it) => ({ ...it, regex: new RegExp(it.source, 'i') }));
  const { rows, hasPatterns } = encodeTables([
    routes.map((it) => ({ ...it, files: it.assets.map((id) => ({ kind: 'script', id })) })),
  ]);
  const matches = (0, eval)(compileForBrowser('match-route', 'matches', { PATTERNS: hasPatterns }));
  return (url) => ({
    page: rows[0].find(([shape]) => matches(shape, url.match(/[^/]+/g) ?? []))?.[1],
    server: match(url)?.assets,
    host: rules.find(({ regex }) => regex.test(url))?.route.assets,
  });
}

/** These two have no matcher apart from their components, so the app is rendered. */
function renderedRouter(imports, render, appOf) {
  let library;
  return {
    code: (records) =>
      `${imports}; mount(${appOf(records, (name) => `lazy(() => import('${name}'))`)})`,
    pagesAt(records) {
      const names = imports.match(/(?<=[{,] (\w+ as )?)\w+(?=,| })/g).join();
      library ??= bundle(`${imports}; ${render}; module.exports = { ${names}, render }`);
      const app = new Function(
        `{ ${names} }`,
        'page',
        `return ${appOf(records, (name) => `page('${name}')`)}`,
      );
      return (url) => {
        const shown = [];
        const page = (name) => (props) => (shown.push(name), props.children ?? null);
        library.render(app(library, page), url);
        return shown.length > 0 ? shown : undefined;
      };
    },
  };
}

function bundle(contents) {
  const stdin = { contents, resolveDir: __dirname };
  const { outputFiles } = esbuild.buildSync({
    stdin,
    bundle: true,
    platform: 'node',
    write: false,
  });
  const module = {};
  const run = new Function('module', 'require', 'location', outputFiles[0].text);
  run(module, require, new URL('https://site.invalid'));
  return module.exports;
}

const wouterSwitch = (records, page) =>
  `h(Switch, null, ${records.map(({ name, path, children }) => {
    const props = JSON.stringify({ path, nest: Boolean(children) });
    return `h(Route, ${props}, h(${page(name)}, null, ${children ? wouterSwitch(children, page) : null}))`;
  })})`;

const preactRouter = (records, page) =>
  `h(Router, null, ${records.map(({ name, path, children }) =>
    children
      ? `h(${page(name)}, { path: '${path}/*' }, ${preactRouter(children, page)})`
      : `h(Route, { path: '${path}', component: ${page(name)} })`,
  )})`;

const ROUTERS = {
  wouter: {
    tables: tablesOf(['a', 'b', 'c', ':p', ':p', ':p.json'], ['*?', ':p?'], [{}]),
    ...renderedRouter(
      `import { createElement as h, lazy } from 'react'; import { Route, Router, Switch } from 'wouter'`,
      `const render = (app, ssrPath) => require('react-dom/server').renderToString(h(Router, { ssrPath }, app))`,
      wouterSwitch,
    ),
  },
  'preact-iso': {
    tables: tablesOf(['a', 'c', ':p', ':p'], ['*', ':p?', ':p*', ':p+']),
    ...renderedRouter(
      `import { h } from 'preact'; import { LocationProvider, Route, Router, lazy } from 'preact-iso'`,
      `import { renderToString } from 'preact-render-to-string';
      const render = (app, url) => renderToString(h(LocationProvider, { url }, app))`,
      preactRouter,
    ),
  },
  'React Router': {
    tables: tablesOf(['a', 'b', 'c', ':p', ':p', ':p?', 'b?', ':p.json'], ['*'], [{ index: true }]),
    code: (records) => `import { createBrowserRouter } from 'react-router';
      createBrowserRouter(${tableCode(records, 'lazy')})`,
    pagesAt: (records) => (url) => matchRoutes(records, url)?.map(({ route }) => route.name),
  },
  'Vue Router': {
    tables: tablesOf(
      ['a', 'b', 'c', ':p', ':p', ':p?', ':p(\\d+)', ':p([a-b])?', ':p(a|1)', 'a-:p', ':p.json'],
      [':p(.*)*', ':p(.*)', ':p+', ':p*', ':p(\\d+)+', ':p(.*\\.json)'],
      [{ path: '' }],
    ),
    code: (records) => `import { createRouter, createWebHistory } from 'vue-router';
      createRouter({ history: createWebHistory(), routes: ${tableCode(records, 'component')} })`,
    pagesAt(records) {
      const { resolve } = createRouterMatcher(records, {});
      const namesAt = (path) => resolve({ path }, {}).matched.map(({ name }) => name);
      // To a manifest, a trailing slash means nothing.
      return (path) => [path, `${path}/`].map(namesAt).find((names) => names.length > 0);
    },
  },
};

test.each(Object.keys(ROUTERS))('every reader picks the page that %s picks', async (name) => {
  const { tables, code, pagesAt } = ROUTERS[name];
  const seen = { ranked: 0, matched: 0 };
  const property = fc.asyncProperty(tables, urls, async (records, paths) => {
    const manifest = await manifestOf(
      code(records),
      flat(records).map((it) => it.name),
    );
    const [read, pick] = [readersOf(manifest), pagesAt(records)];
    seen.ranked += manifest.routes.some(({ ranks }) => ranks);
    for (const url of paths) {
      const pages = pick(url);
      seen.matched += Boolean(pages);
      for (const [reader, loaded] of Object.entries(read(url))) {
        if (`${loaded}` !== `${pages}`)
          expect({ url, [reader]: loaded }).toEqual({ url, [reader]: pages });
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
  expect(seen.ranked).toBeGreaterThan(5);
  expect(seen.matched).toBeGreaterThan(500);
});

describe('beside the routes of a router', () => {
  const records = ['/help/*', '/:region/contact'].map((path, at) => ({ path, name: `./${at}` }));
  const code = `${ROUTERS['React Router'].code(records)}; import('./2')`;
  const pagesAt = (manifest, paths) => paths.map((url) => `${readersOf(manifest)(url).server}`);
  const URLS = ['/help/faq', '/help/contact', '/other'];

  test('only a route that gives way to a less specific one has a rank', async () => {
    const { routes } = await manifestOf(code, ['./0', './1', './2']);
    expect(Object.fromEntries(routes.map(({ path, ranks }) => [path, ranks]))).toEqual({
      '/help/*': { '/help/*': 1 },
      '/:region/contact': undefined,
    });
  });

  test('a named catch-all comes last, and a named route keeps the place of its path', async () => {
    const manifest = await manifestOf(code, ['./0', './1', './2'], {
      '/*': './2',
      '/help/*': './0',
    });
    expect(pagesAt(manifest, URLS)).toEqual(['./0', './1', './2']);
  });

  test("another config's catch-all comes last", async () => {
    const part = await manifestOf(code, ['./0', './1', './2']);
    const other = { ...part, routes: [{ path: '/*', assets: ['./2'] }] };
    expect(pagesAt(joinParts([other, part]), URLS)).toEqual(['./0', './1', './2']);
  });

  test('a named route keeps the pattern of its path', async () => {
    const table = [{ path: '/:id(\\d+)', name: './0' }];
    const index = `${ROUTERS['Vue Router'].code(table)}; import('./1')`;
    const manifest = await manifestOf(index, ['./0', './1'], { '/:number': './1' });
    expect(manifest.routes).toEqual([
      { path: '/:number', patterns: { number: '\\d+' }, assets: ['./1'] },
    ]);
  });
});
