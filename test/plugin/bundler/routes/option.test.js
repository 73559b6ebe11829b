const path = require('node:path');
const { createProject } = require('../../../support/project');
const { find } = require('./find');

const app = createProject({
  'package.json': '{}',
  'index.js': `import './static.js'; import font from './font.woff2';
    import('./home.js'); import('./layout.js'); import('./Card.vue'); import('./shared.js');
    import('./left.js'); import('./right.js'); import('remote');
    import(\`./docs/\${location.hash}.js\`); new Worker(new URL('./worker.js', import.meta.url));`,
  'admin.js': `import('./users.js')`,
  'layout.js': `import './menu.js'; import('./shared.js');`,
  'menu.js': `import('./settings.js')`,
  'settings.js': `import('./profile.js')`,
  'left.js': `import './both.js'`,
  'right.js': `import './both.js'`,
  'both.js': `import('./deep.js')`,
  'worker.js': `import('./job.js')`,
  ...Object.fromEntries(
    'static.js home.js shared.js users.js profile.js deep.js job.js unused.js docs/a.js docs/b.js Card.vue font.woff2'
      .split(' ')
      .map((file) => [file, '']),
  ),
});
const config = {
  entry: { main: './index.js', admin: './admin.js' },
  externals: { remote: 'Remote' },
  resolve: { alias: { '@': app } },
  module: { rules: [{ test: /\.woff2$/, type: 'asset/resource' }] },
};
const findWith = (routes) => find(app, { routes }, config);

describe('what a route loads', () => {
  const cases = {
    'a file': ['./home.js', ['home.js']],
    'no extension': ['./home', ['home.js']],
    'an extension that webpack does not try': ['./Card', ['Card.vue']],
    'an alias': ['@/home', ['home.js']],
    'an absolute path': [path.join(app, 'home.js'), ['home.js']],
    'an external': ['remote', ['remote']],
    'a file of a computed import': ['./docs/b.js', ['docs/b.js']],
    'the one chain to a lazy importer': ['./profile', ['layout.js', 'settings.js', 'profile.js']],
    'no chain where there are several': ['./deep.js', ['deep.js']],
    'the chain that the list picks': [
      ['./right.js', './deep.js'],
      ['right.js', 'deep.js'],
    ],
    'a list out of order': [
      ['./settings.js', './layout.js'],
      ['layout.js', 'settings.js'],
    ],
    'a module named twice': [['./home.js', './home'], ['home.js']],
    'an entry and a module': [['admin', './users.js'], ['users.js'], ['admin']],
    'a module of another entry': ['./users.js', ['users.js'], ['admin']],
    'an entry': ['admin', [], ['admin']],
    'modules of two entries': [
      ['./home', './users'],
      ['home.js', 'users.js'],
      ['main', 'admin'],
    ],
  };
  const pathOf = (name) => `/${name.replaceAll(' ', '-')}`;
  let result;
  beforeAll(async () => {
    const routes = Object.entries(cases).map(([name, [load]]) => [pathOf(name), load]);
    result = await findWith({ ...Object.fromEntries(routes), '/shared': './shared.js' });
    expect(result.errors).toEqual([]);
  });

  test.each(Object.keys(cases))('%s', (name) => {
    const [, imports, entries = ['main']] = cases[name];
    expect(result.routes[pathOf(name)]).toMatchObject({ imports, entries });
  });

  test('of several import() calls, one whose importer is on the route', () => {
    expect(result.routes['/shared'].importers).toEqual(['index.js']);
  });
});

test('settings reach their route, and marks reach the routes at or under them', async () => {
  const { routes, errors } = await findWith({
    '/': { load: './home.js', weight: 5, budget: '150 kB', preload: ['./font.woff2'] },
    '/administrator': './home.js',
    '/Admin': './layout.js',
    '/admin/users/:id': './users.js',
    '/admin/login': { load: './shared.js', isolate: false },
    '/admin/*': { isolate: true, budget: 2000 },
    '/admin/users': { budget: 1000 },
    '#/admin/tab': './home.js',
  });
  expect(errors).toEqual([]);
  expect(routes).toMatchObject({
    '/': { isolate: false, weight: 5, budget: 150000, preload: ['font.woff2'] },
    '/administrator': { isolate: false, weight: 1, preload: [] },
    '/Admin': { isolate: true, budget: 2000 },
    '/admin/users/:id': { isolate: true, budget: 1000 },
    '/admin/login': { isolate: false, budget: 2000 },
    '#/admin/tab': { isolate: true, hash: true },
  });
});

test.each([
  ['./nowhere.js', /"\.\/nowhere\.js", which is neither a module nor an entry.*"main", "admin"/s],
  ['./unused.js', /nothing imports that module, so it is not in the build/],
  ['./static.js', /nothing import\(\)s that module, so it is part of "main".*'\/x': 'main'/s],
  ['./menu.js', /so it is part of "\.\/layout\.js".*'\/x': '\.\/layout\.js'/s],
  ['./job.js', /only a worker/],
  [{ load: 'main', preload: ['./hero.png'] }, /preloads "\.\/hero\.png", but the build holds no/],
  [{ isolate: true }, /no route at or under that path for it to mark. The routes are "\/"/],
])('%j gives one error', async (route, message) => {
  const { errors } = await findWith({ '/': 'main', '/x': route });
  expect(errors).toEqual([expect.stringMatching(message)]);
  expect(errors[0]).toMatch(/^H2SplitPlugin: Route "\/x"/);
});

test.each([
  [{ about: 'main' }, /"about" is invalid: it must start with "\/"/],
  [{ '/a/*/b': 'main' }, /"\*" can only be its last segment/],
  [{ '/blog/:id': 'main', '/Blog/:slug/': 'admin' }, /"\/blog\/:id" and "\/Blog\/:slug\/" match/],
])('%j is refused before the build', async (routes, message) => {
  const error = await findWith(routes).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.stack).toBe(error.message);
});
