const babel = require('@babel/core');
const { createMatcher } = require('../../../lib/manifest/match');
const { findIn, graphOf } = require('./graph');

const PAGES = Object.fromEntries(['a', 'b', 'c', 'd', 'a.jsx'].map((name) => [`./${name}`, '']));
const LAZY = `import { lazy } from 'react';
  const [A, B, C, D] = [lazy(() => import('./a')), lazy(() => import('./b')), lazy(() => import('./c')), lazy(() => import('./d'))];`;

function compile(code, plugins = [], jsx = { runtime: 'automatic' }) {
  const options = {
    configFile: false,
    retainLines: true,
    plugins,
    presets: [['@babel/preset-react', jsx]],
  };
  return babel.transformSync(code, options).code.replace(/(from |import[( ])"([^"]+)"/g, "$1'$2'");
}

/** What each path loads, as text such as `a b`, and the warnings. */
async function read(files, ...how) {
  const sources = Object.entries(typeof files === 'string' ? { './index': files } : files);
  const texts = Object.fromEntries(sources.map(([name, code]) => [name, compile(code, ...how)]));
  const { routes, errors, warnings } = await findIn(graphOf({ ...PAGES, ...texts }));
  expect(errors).toEqual([]);
  const loads = routes.map(({ hash, path, imports }) => [
    (hash ? '#' : '') + path,
    imports.map(({ target }) => target.name.slice(2)).join(' '),
  ]);
  return { routes, loads: Object.fromEntries(loads), warnings: warnings.map(([, text]) => text) };
}

function testRoutes(name, files, loads, ...how) {
  test(name, async () => {
    const found = await read(files, ...how);
    expect([found.loads, found.warnings]).toEqual([loads, []]);
  });
}

const dataRouter = (table, options = '{}') =>
  `import { createBrowserRouter } from 'react-router'; createBrowserRouter(${table}, ${options});`;

describe('a call is known by what it is bound to', () => {
  const wrapped = `import loadable, { lazy } from '@loadable/component';
    ${dataRouter(`[
      { path: 'a', Component: loadable(() => import('./a.jsx')) },
      { path: 'b', Component: loadable((props) => import('./b').catch(() => () => <p>createElement</p>)) },
      { path: 'c', Component: lazy(() => import('./c')) }]`)}`;
  const loads = { '/a': 'a.jsx', '/b': 'b', '/c': 'c' };
  testRoutes('a loader, whatever words it holds', wrapped, loads);
  testRoutes('loadable under its Babel plugin', wrapped, loads, ['@loadable/babel-plugin']);

  testRoutes(
    'a component, though it calls import()',
    `import { memo } from 'react'; ${dataRouter(`[{ path: 'a', Component: memo(() => { import('./a'); return <p />; }) }]`)}`,
    { '/a': '' },
  );

  testRoutes(
    'a router that comes through barrels, under other names',
    {
      './index': `import { Top, Table, Page } from './kit'; ${LAZY}
        render(<Top><Table><Page path="a" element={<A />} /></Table></Top>)`,
      './kit': `export * from './routing';`,
      './routing': `import { Route } from 'react-router'; export const Page = Route;
        export { BrowserRouter as Top, Routes as Table } from 'react-router';`,
    },
    { '/a': 'a' },
  );

  testRoutes(
    "Vue Router 3's class under any name",
    `import Navigation from 'vue-router'; new Navigation({ routes: [{ path: '/a', component: () => import('./a') }] })`,
    { '#/a': 'a' },
  );

  test.each([
    [`// useClass: HashLocationStrategy`, '/a'],
    [
      `import { HashLocationStrategy as Hash } from '@angular/common'; use({ useClass: Hash });`,
      '#/a',
    ],
  ])("Angular's strategy in %s", async (code, path) => {
    const { loads } = await read(`import { provideRouter } from '@angular/router';
      provideRouter([{ path: 'a', loadComponent: () => import('./a') }]); ${code}`);
    expect(loads).toEqual({ [path]: 'a' });
  });
});

testRoutes(
  "TanStack Router's split and lazy loaders",
  `import { createRootRoute, createRoute, createRouter, lazyFn, lazyRouteComponent } from '@tanstack/react-router';
  const $$splitLoaderImporter = () => import('./a'), $$splitComponentImporter = () => import('./a.jsx');
  createRouter({ routeTree: createRootRoute().addChildren([
    createRoute({ path: 'a', loader: lazyFn($$splitLoaderImporter, 'loader'),
      component: lazyRouteComponent($$splitComponentImporter, 'component') }),
    createRoute({ path: 'b', loader: (context) => import('./b').then((it) => it.loader(context)),
      pendingComponent: lazyRouteComponent(() => import('./c')), errorComponent: lazyRouteComponent(() => import('./d')) }),
  ]) })`,
  { '/a': 'a a.jsx', '/b': 'b c' },
);

testRoutes(
  'patchRoutesOnNavigation',
  {
    './index': dataRouter(
      `[{ id: 'top', path: '/', lazy: () => import('./a') }]`,
      `{ async patchRoutesOnNavigation({ path, patch }) {
        if (path === '/shop/cart') patch('shop', [{ path: 'cart', lazy: () => import('./c') }]);
        else if (path.startsWith('/shop')) patch('top', (await import('./shop')).routes);
        else import('./help').then((it) => it.install(patch));
      } }`,
    ),
    './shop': `export const routes = [{ id: 'shop', path: 'shop', children: [{ path: ':id', lazy: () => import('./b') }] }]`,
    './help': `export const install = (patch) => patch(null, [{ path: '/help', element: <p /> }])`,
  },
  {
    '/': 'a',
    '/shop': 'a shop',
    '/shop/:id': 'a shop b',
    '/shop/cart': 'a shop c',
    '/help': 'help',
  },
);

describe('wouter', () => {
  const WOUTER = `import { Redirect, Route, Router, Switch } from 'wouter'; ${LAZY}`;

  testRoutes(
    'a base, nests, a table in a lazy page, a guard and a redirect',
    {
      './index': `${WOUTER} const Area = lazy(() => import('./area'));
        const Guarded = ({ component: Page }) => (window.user ? <Page /> : <Redirect to="/" />);
        render(<Router base="/app"><Switch>
          <Route path="/" component={A} /><Guarded path="/me" component={B} />
          <Route path="/users/:id" nest><Area /></Route>
          <Route>{() => <D />}</Route>
        </Switch></Router>)`,
      './area': `${WOUTER} export default () => <main>
        <Route path="/posts"><C /></Route><Route path="/old"><Redirect to="/posts" /></Route>
        <Router base="/v2"><Route path="/" component={B} /></Router></main>`,
    },
    {
      '/app': 'a',
      '/app/me': 'b',
      '/app/users/:id/*': 'area',
      '/app/users/:id/posts': 'area c',
      '/app/users/:id/old': 'area c',
      '/app/users/:id/v2': 'area b',
      '/app/*': 'd',
    },
  );

  testRoutes(
    'no <Router> at all',
    `${WOUTER} export default () => <><Route path="/a" component={A} /><Switch><Route path="/b" component={B} /></Switch></>`,
    { '/a': 'a', '/b': 'b' },
  );

  testRoutes(
    'a location after the #, and one in memory',
    `${WOUTER} import { useHashLocation } from 'wouter/use-hash-location'; import { memoryLocation } from 'wouter/memory-location';
    const { hook } = memoryLocation();
    render(<Router hook={useHashLocation}><Route path="/a" component={A} />
      <Router hook={hook}><Route path="/b" component={B} /></Router></Router>)`,
    { '#/a': 'a' },
  );
});

testRoutes(
  'preact-iso, with h(), a nested router and a default',
  {
    './index': `import { h } from 'preact'; import { LocationProvider, Route, Router, lazy } from 'preact-iso';
      const A = lazy(() => import('./a')), D = lazy(() => import('./d')), Area = lazy(() => import('./area'));
      render(<LocationProvider><Router><D default /><A path="/" />
        <Route path="/films" component={Area} /><Route path="/films/*" component={Area} /></Router></LocationProvider>)`,
    './area': `import { h } from 'preact'; import { Router } from 'preact-iso/router'; import lazy from 'preact-iso/lazy';
      const B = lazy(() => import('./b')), C = lazy(() => import('./c'));
      export default () => <Router><B path="/" /><C path="/:id" /></Router>`,
  },
  { '/': 'a', '/films': 'area b', '/films/*': 'area', '/films/:id': 'area c', '/*': 'd' },
  [],
  { pragma: 'h' },
);

describe('in a table whose first match wins', () => {
  const pathAt = async (children, url) => {
    const { routes } =
      await read(`import { BrowserRouter, Redirect, Route, Switch } from 'react-router-dom';
      ${LAZY} render(<BrowserRouter><Switch>${children}</Switch></BrowserRouter>)`);
    return createMatcher(routes)(url).path;
  };

  test('an earlier parameter hides later text', async () => {
    const children =
      '<Route exact path="/:id" component={A} /><Route exact path="/new" component={B} />';
    expect(await pathAt(children, '/new')).toBe('/:id');
  });

  test('a catch-all that only some visitors get hides nothing', async () => {
    const children =
      '{!window.user && <Redirect to="/in" />}<Route exact path="/new" component={B} />';
    expect(await pathAt(children, '/new')).toBe('/new');
  });
});

describe('nothing is lost in silence', () => {
  testRoutes(
    'records that other modules add to a table',
    {
      './index': `import './shop'; import { install } from './help'; import { all } from './table';
        import { createBrowserRouter } from 'react-router';
        install(); createBrowserRouter([...all]);`,
      './table': 'export const all = []; export const add = (record) => all.push(record);',
      './shop': `import { all } from './table'; all.push({ path: 'a', lazy: () => import('./a') });`,
      './help': `import { add } from './table'; export function install() { add({ path: 'b', lazy: () => import('./b') }); }`,
    },
    { '/a': 'a', '/b': 'b' },
  );

  testRoutes(
    "a router in a class's field, and a library's element in a switch",
    `import { BrowserRouter, Switch } from 'react-router-dom'; import { SecureRoute } from 'login'; ${LAZY}
    class App { view = <BrowserRouter><Switch><SecureRoute exact path="/a" component={A} /></Switch></BrowserRouter>; }`,
    { '/a': 'a' },
  );

  const vue = (table) => `import { createRouter, createWebHistory } from 'vue-router';
    createRouter({ history: createWebHistory(), routes: ${table} })`;
  test.each([
    [
      'a patch from the server',
      dataRouter(
        '[]',
        `{ async patchRoutesOnNavigation({ patch }) {\n patch(null, await fetch('/routes')) } }`,
      ),
      2,
    ],
    [
      'a patch by a library',
      dataRouter('[]', `{\n patchRoutesOnNavigation: (given) => window.patcher(given) }`),
      2,
    ],
    [
      'a patch under an unknown route',
      dataRouter(
        '[]',
        `{ patchRoutesOnNavigation({ matches, patch }) {\n patch(matches[0].route.id, [{ path: 'a' }]) } }`,
      ),
      2,
    ],
    [
      "records that a library's loop adds",
      `const all = []; ${dataRouter(`(_.each(window.names, (path) =>\n all.push({ path })), all)`)}`,
      2,
    ],
    ['a table that is still a promise', `\n${dataRouter(`import('./a')`)}`, 2],
    [
      'a pattern that not every server can run',
      vue(`[\n{ path: '/:name((?!api\\\\).+)', component: {} }]`),
      3,
    ],
    [
      'children that only the browser knows',
      vue(`[{ path: '/', children:\n window.children }]`),
      3,
    ],
    [
      "Angular's children from a remote",
      `import { provideRouter } from '@angular/router';\n provideRouter([{ path: 'a', loadChildren: () => window.loadRemote('a') }])`,
      2,
    ],
    [
      'a <Route> that no router was seen to render',
      `import { Route } from 'react-router-dom'; ${LAZY}\n window.add(() => <Route path="/a" component={A} />)`,
      3,
    ],
    [
      "wouter with a location of the app's own",
      `import { Route, Router } from 'wouter';\n render(<Router hook={window.hook}><Route path="/a" /></Router>)`,
      2,
    ],
  ])('%s', async (_, code, line) => {
    expect((await read(code)).warnings).toEqual([expect.stringMatching(`^\\./index:${line}: `)]);
  });

  test('a table in syntax that is not known', async () => {
    const index = `import { all } from './table'; ${dataRouter('all')}`;
    const { warnings } = await findIn(
      graphOf({ './index': index, './table': 'export const all = #[]' }),
    );
    expect(warnings).toEqual([['run-time-routes', expect.stringMatching(/^\.\/table:1: /)]]);
  });
});
