const { testRoutes } = require('./cases');

testRoutes(
  'code routes',
  `import { lazy, Suspense } from 'react';
  import { createRootRouteWithContext, createRoute, createRouter, lazyRouteComponent } from '@tanstack/react-router';
  const About = lazy(() => import('./pages/about'));
  const root = createRootRouteWithContext()({ component: () => <main /> });
  const under = (parent, options) => createRoute({ getParentRoute: () => parent, ...options });
  const home = under(root, { path: '/', component: lazyRouteComponent(() => import('./pages/home')) });
  const layout = under(root, { id: '_shell', component: lazyRouteComponent(() => import('./pages/layout'), 'Shell') });
  const users = under(layout, { path: '/users' }).lazy(() => import('./pages/users').then((d) => d.Route));
  const user = under(users, { path: '/$id' }).lazy(() => import('./pages/user').then((d) => d.Route));
  const about = under(root, { path: '{-$lang}/about', component: () => <Suspense><About /></Suspense> });
  const files = under(root, { path: 'files/$' });
  createRouter({ basepath: '/app',
    routeTree: root.addChildren({ home, about, files, shell: layout.addChildren([users.addChildren([user])]) }) });`,
  {
    '/app': 'home',
    '/app/users': 'layout users',
    '/app/users/:id': 'layout users user',
    '/app/:lang?/about': 'about',
    '/app/files/*': '',
  },
);

testRoutes(
  'a generated tree of file routes, with a hash history',
  {
    'index.js': `import { createRouter, createHashHistory } from '@tanstack/react-router';
      import { routeTree } from './routeTree.gen';
      createRouter({ routeTree, history: createHashHistory() })`,
    'root.js': `import { createRootRoute } from '@tanstack/react-router'; export const Route = createRootRoute()`,
    'routeTree.gen.js': `import { createFileRoute } from '@tanstack/react-router'; import { Route as root } from './root';
      const Post = createFileRoute('/posts/$id')()
        .update({ id: '/posts/$id', path: '/posts/$id', getParentRoute: () => root })
        .lazy(() => import('./pages/post').then((d) => d.Route));
      export const routeTree = root._addFileChildren({ Post })._addFileTypes();`,
  },
  { '#/posts/:id': 'post' },
);
