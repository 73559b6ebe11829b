const { discover, testRoutes } = require('./cases');

const router = (routes, options = '') => `import { createBrowserRouter } from 'react-router';
interface Shifts { lines: number }

export const router = createBrowserRouter(${routes}${options});`;
const typescript = (code) => ({ 'index.tsx': code });

testRoutes('an app with no router has no routes, and no warning', `import('./pages/home')`, {});

describe('what cannot be read', () => {
  const cases = {
    'a table': {
      code: router(`[{ path: 'a', children: [
        ...window.plugins.map((plugin) => plugin.route)] }]`),
      warning: /index\.tsx:5: These routes are put together at run time.*'\/a\/path': '/s,
      cure: { '/a/x': 'main' },
    },
    'a path': {
      code: router(`[
        { path: 'known' },
        { path: window.secret, lazy: () => import('./pages/admin') }]`),
      warning:
        /index\.tsx:6: This route's path is not a constant.*'\/path': '\.\/pages\/admin\.js'/s,
      cure: { '/secret': './pages/admin.js' },
    },
    'an import': {
      code: router(`[{ path: 'a',
        lazy: () => import(\`./pages/\${window.variant}\`) }]`),
      warning: /index\.tsx:5: This import\(\) is computed at run time.*routes: { '\/a': /s,
      cure: { '/a': './pages/home.js' },
    },
    'a base': {
      code: router(
        `[{ path: 'a', lazy: () => import('./pages/home') }]`,
        ', { basename: window.base }',
      ),
      warning: /index\.tsx:4: This router's base or history is chosen at run time/,
      cure: { '/shop/a': './pages/home.js' },
    },
    'the place of a table': {
      code: `import { lazy } from 'react'; import { Route, Routes } from 'react-router';
        const Home = lazy(() => import('./pages/home'));
        window.register(() =>
          <Routes><Route path="a" element={<Home />} /></Routes>);`,
      warning: /index\.tsx:4: The path under which these routes stand could not be found/,
      cure: { '/plugin/a': './pages/home.js' },
    },
  };

  test.each(Object.keys(cases))('%s: one warning, until the option names it', async (name) => {
    const { code, warning, cure } = cases[name];
    for (const devtool of [false, 'source-map']) {
      const before = await discover(typescript(code), {}, { devtool });
      expect(before.warnings).toEqual([expect.stringMatching(warning)]);
      expect(Object.values(before.loads).flat()).toEqual([]);
    }
    const after = await discover(typescript(code), { routes: cure });
    expect([...after.errors, ...after.warnings]).toEqual([]);
  });

  test('the rest of the table is still read, and a loop warns once', async () => {
    const { summary, warnings } = await discover(
      typescript(
        router(`[{ path: 'a', lazy: () => import('./pages/home') },
          ...[1, 2, 3].map((n) => ({ path: window.paths[n] }))]`),
      ),
    );
    expect(summary).toEqual({ '/a': 'home' });
    expect(warnings).toHaveLength(1);
  });

  test("the app's code is never run, and code that never ends is given up on", async () => {
    const { summary } = await discover(
      typescript(`globalThis.wasRun = true; ''.constructor.constructor('globalThis.wasRun = true')();
        const forever = (n) => forever(n + 1); forever(0); for (;;) {}
        const cycle: any = { path: 'a' }; cycle.children = [cycle];
        ${router('[cycle]')}`),
    );
    expect(globalThis.wasRun).toBeUndefined();
    expect(summary).toEqual({ '/a': '' });
  });
});

describe('a comment in an import()', () => {
  testRoutes(
    'names its path, and adds to a discovered route',
    {
      'index.js': `import { createBrowserRouter } from 'react-router';
        createBrowserRouter([{ path: '/', lazy: () => import('./pages/home') }]);
        import(/* h2splitRoute: "/" */ './pages/modal');
        import(/* webpackChunkName: "post", h2splitRoute: ['/blog/:slug', '#/post'] */ './pages/post');
        import(/* h2splitRoute: "/admin/*" */ './area');`,
      'area.js': `import(
        // h2splitRoute: '/admin/users'
        './pages/users')`,
    },
    {
      '/': 'home modal',
      '/blog/:slug': 'post',
      '#/post': 'post',
      '/admin/*': 'area',
      '/admin/users': 'area users',
    },
  );

  test.each([
    ['/about', /index\.js:2: h2splitRoute must be a path in quotes/],
    ['"about"', /index\.js:2: The route path "about" is invalid: it must start with "\/"/],
  ])('%s is an error', async (path, message) => {
    const { errors } = await discover({
      'index.js': `\nimport(/* h2splitRoute: ${path} */ './pages/about')`,
    });
    expect(errors).toEqual([expect.stringMatching(message)]);
  });
});

describe('with the routes option', () => {
  const code = `import { Navigate } from 'react-router';
    ${router(`[
      { path: '/', lazy: () => import('./pages/home') },
      { path: 'staff', element: <Navigate to="/admin" /> },
      { path: 'admin', lazy: () => import('./pages/layout'), children: [
        { index: true, lazy: () => import('./pages/admin') },
        { path: 'users', lazy: () => import('./pages/users') }] }]`)}
    import('./pages/about');`;
  const isolated = (routes) => Object.keys(routes).filter((path) => routes[path].isolate);

  test('a mark isolates the routes under it, and no redirect leads their code out', async () => {
    const { routes, summary } = await discover(typescript(code), {
      routes: { '/admin': { isolate: true } },
    });
    expect(isolated(routes).sort()).toEqual(['/admin', '/admin/users']);
    expect(summary['/staff']).toBe('');
  });

  test('a named route wins, and one that is isolated covers what is discovered under it', async () => {
    const { routes, summary } = await discover(typescript(code), {
      routes: { '/': './pages/about', '/admin/*': { load: './pages/layout', isolate: true } },
    });
    expect(summary['/']).toBe('about');
    expect(isolated(routes).sort()).toEqual(['/admin', '/admin/*', '/admin/users']);
  });

  test('in an app with a hash router, a plain path stands after the #', async () => {
    const files = typescript(code.replaceAll('BrowserRouter', 'HashRouter'));
    const { routes } = await discover(files, {
      routes: { '/about': { load: './pages/about', weight: 2 } },
    });
    expect(routes['#/about']).toMatchObject({ weight: 2, imports: ['pages/about.js'] });
  });
});

test('each route starts from the entry of its router; a path that two claim is left out', async () => {
  const routerOf = (page) =>
    router(`['/', '/${page}'].map((path) => ({ path, lazy: () => import('./pages/${page}') }))`);
  const { routes } = await discover(
    { 'site.ts': routerOf('about'), 'admin.ts': routerOf('users') },
    {},
    { entry: { site: './site.ts', admin: './admin.ts' } },
  );
  expect(Object.entries(routes).map(([path, { entries }]) => [path, ...entries])).toEqual([
    ['/users', 'admin'],
    ['/about', 'site'],
  ]);
});

test('an app that is installed as a package is read, and a library is not', async () => {
  const { summary, warnings } = await discover({
    'index.js': `import './node_modules/app'; import './node_modules/kit';`,
    'node_modules/app/index.js': `import { createBrowserRouter } from 'react-router';
        createBrowserRouter([{ path: '/', lazy: () => import('./home') }])`,
    'node_modules/app/home.js': '',
    'node_modules/kit/index.js': `import { createBrowserRouter } from 'react-router';
        export const make = (routes) => createBrowserRouter(routes)`,
  });
  expect(warnings).toEqual([]);
  expect(summary).toEqual({ '/': 'node_modules/app/home' });
});
