const { findIn, graphOf } = require('./graph');

const APP = {
  './index': `import { createBrowserRouter } from 'react-router';
    import { ADMIN } from './paths';
    import { track } from './analytics';
    createBrowserRouter([
      { path: '/', lazy: () => import('./home') },
      { path: ADMIN, lazy: () => import('./admin'), children: [
        { path: 'users/:id', lazy: () => import('./user') },
      ] },
    ]);`,
  './paths': `export const ADMIN = '/admin'`,
  './analytics': `export const track = () => {}`,
  './home': '',
  './admin': '',
  './user': `export const edit = () => import('./editor')`,
  './editor': '',
  './unused': '',
};

test('a table gives each path the imports of its layouts and its page', async () => {
  const { loads, errors, warnings } = await findIn(graphOf(APP));
  expect(loads).toEqual({
    '/': ['./home'],
    '/admin': ['./admin'],
    '/admin/users/:id': ['./admin', './user'],
  });
  expect([...errors, ...warnings]).toEqual([]);
});

test('a source is read only if discovery needs it, and only once over two builds', async () => {
  const graph = graphOf(APP);
  await findIn(graph);
  const first = [...graph.read];
  expect(first).toEqual(expect.arrayContaining(['./index', './paths']));
  expect(first).not.toContain('./analytics');

  await findIn(graph);
  expect(graph.read).toEqual(first);
});

test('a named route gets the imports that lead to its module, and the marks above it', async () => {
  const { routes, loads } = await findIn(graphOf(APP), {
    '/admin': { isolate: true },
    '/admin/edit': './editor',
  });
  expect(loads['/admin/edit']).toEqual(['./user', './editor']);
  expect(routes.filter(({ isolate }) => !isolate).map(({ path }) => path)).toEqual(['/']);
});

test('a comment names a route, which starts from the entry that reaches it', async () => {
  const texts = { './a': '', './b': `import(/* h2splitRoute: "/page" */ './page')`, './page': '' };
  const { routes } = await findIn(graphOf(texts, { a: './a', b: './b' }));
  expect(routes.map(({ path, entries }) => [path, entries])).toEqual([['/page', ['b']]]);
});

test('a table that is made at run time gives a warning with its line', async () => {
  const index = `import { createBrowserRouter } from 'react-router';
    createBrowserRouter(window.routes);`;
  const { warnings } = await findIn(graphOf({ './index': index }));
  expect(warnings).toEqual([['run-time-routes', expect.stringMatching(/^\.\/index:2: /)]]);
});

test.each([
  ['./analytics', 'so it is part of "main"'],
  ['./unused', 'nothing imports that module'],
  ['./missing', 'neither a module nor an entry'],
])('a route that loads %s is an error, unless the build has failed', async (load, reason) => {
  const graph = graphOf(APP);
  expect((await findIn(graph, { '/x': load })).errors).toEqual([expect.stringContaining(reason)]);
  expect((await findIn({ ...graph, hasErrors: true }, { '/x': load })).errors).toEqual([]);
});

describe('data', () => {
  const dataOf = async (option) => {
    const { routes, errors } = await findIn(graphOf(APP), option);
    return [
      Object.fromEntries(routes.flatMap((it) => (it.data ? [[it.path, it.data]] : []))),
      errors,
    ];
  };

  test("takes the route's own names for its parameters", async () => {
    expect(await dataOf({ '/admin/users/:user': { data: ['/api/users/:user'] } })).toEqual([
      { '/admin/users/:id': ['/api/users/:id'] },
      [],
    ]);
  });

  test('passes to the routes below only from a path that ends in *', async () => {
    expect(await dataOf({ '/admin': { data: ['/api/me'] } })).toEqual([
      { '/admin': ['/api/me'] },
      [],
    ]);
    const [all] = await dataOf({ '/admin/*': { data: ['/api/me'] } });
    expect(Object.keys(all).sort()).toEqual(['/admin', '/admin/users/:id']);
  });

  test('with a parameter that the route lacks names the route', async () => {
    await expect(dataOf({ '/admin': { data: ['/api/:id'] } })).rejects.toThrow(
      'Route "/admin" cannot ask for the data "/api/:id": the route has no parameter ":id".',
    );
  });
});
