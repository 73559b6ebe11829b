const { testRoutes } = require('./cases');

const PRELUDE = `
  import React, { lazy, memo, Suspense, useMemo, useState } from 'react';
  import { BrowserRouter, HashRouter, MemoryRouter, Router, Routes, Route, Switch, Navigate,
    Redirect, Outlet, createBrowserRouter, createHashRouter, createRoutesFromElements, useRoutes,
    useRouteMatch } from 'react-router-dom';
  const Home = lazy(() => import('./pages/home')), About = lazy(() => import('./pages/about'));
  const Users = lazy(() => import('./pages/users')), User = lazy(() => import('./pages/user'));
  const Layout = lazy(() => import('./pages/layout')), Modal = lazy(() => import('./pages/modal'));
`;
const app = (code, files) => ({ 'index.jsx': PRELUDE + code, ...files });

describe('versions 6 and 7', () => {
  testRoutes(
    'a tree of <Route>, with index routes, pathless layouts and a basename',
    app(`export const App = () => (
      <BrowserRouter basename="/shop/"><main><Routes>
        <Route index element={<Home />} />
        <Route element={<Layout />}>
          <Route path="users" Component={Users}>
            <Route path=":id" element={<User />} />
            <Route path="/users/all/:page?" element={<About />} />
          </Route>
        </Route>
        <><Route path="en?/terms" element={<p />} /></>
        <Route path="*" element={<p />} />
      </Routes></main></BrowserRouter>)`),
    {
      '/shop': 'home',
      '/shop/users': 'layout users',
      '/shop/users/:id': 'layout users user',
      '/shop/users/all/:page?': 'layout users about',
      '/shop/en/terms': '',
      '/shop/terms': '',
      '/shop/*': '',
    },
  );

  testRoutes(
    'a tree of objects, with each form of lazy',
    app(`const convert = (client) => ({ default: Component, ...rest }) => ({ ...rest, Component });
      createBrowserRouter([{ path: '/', lazy: () => import('./pages/layout'), children: [
        { index: true, Component: Home },
        { path: 'a', async lazy() {
          const { default: Component } = await import('./pages/about'); return { Component }; } },
        { path: 'b', lazy: () => import('./pages/post').then(convert(window.client)) },
        { path: 'c', lazy: async () => {
          const [page, data] = await Promise.all([import('./pages/user'), import('./pages/users')]);
          return { Component: page.default, loader: data.loader }; } },
        { path: 'd', lazy: { Component: async () => (await import('./pages/admin')).default,
          loader: async () => (await import('./pages/login')).loader } },
        { path: 'e', loader: () => import('./pages/users').then((m) => m.default()),
          action: () => import('./pages/post'), errorElement: <Modal /> },
      ] }], { basename: '/' })`),
    {
      '/': 'layout home',
      '/a': 'layout about',
      '/b': 'layout post',
      '/c': 'layout user users',
      '/d': 'layout admin login',
      '/e': 'layout users',
    },
  );

  testRoutes(
    'createRoutesFromElements in a hash router',
    app(`createHashRouter(createRoutesFromElements(
      <Route path="/" element={<Layout />}><Route path="a" lazy={() => import('./pages/about')} /></Route>))`),
    { '#/': 'layout', '#/a': 'layout about' },
  );

  testRoutes(
    'guards and Suspense around the element',
    app(
      `import { Guard } from './guard';
      const guarded = (element) => <Guard><Suspense fallback={<Modal />}>{element}</Suspense></Guard>;
      createBrowserRouter([
        { path: 'a', element: guarded(<Home />) },
        { path: 'b', element: <Guard component={About} /> },
        { path: 'c', element: window.user ? <Users /> : <Navigate to="/a" /> },
        { path: 'd', element: <Layout><User /></Layout> },
      ])`,
      { 'guard.jsx': 'export const Guard = ({ children }) => (window.user ? children : null)' },
    ),
    { '/a': 'home', '/b': 'about', '/c': 'users', '/d': 'layout user' },
  );

  testRoutes(
    'wrappers around a lazy component',
    app(
      `import loadable from '@loadable/component'; import OldLoadable from 'react-loadable';
      import { connect } from 'react-redux'; import pRetry from 'p-retry';
      import { Loadable, asyncComponent, lazyWithRetry, named } from './wrappers';
      import Deferred from './deferred';
      createBrowserRouter([
        { path: 'a', Component: Loadable(Home) },
        { path: 'b', Component: loadable(() => import('./pages/about')) },
        { path: 'c', Component: OldLoadable({ loader: () => import('./pages/post'), loading: Modal }) },
        { path: 'd', Component: connect((state) => state)(memo(Users)) },
        { path: 'e', Component: asyncComponent(() => import('./pages/user')) },
        { path: 'f', Component: lazyWithRetry(() => import('./pages/admin')) },
        { path: 'g', Component: named(() => import('./pages/login'), 'Login').Login },
        { path: 'h', Component: lazy(() => pRetry(() => import('./pages/missing'))) },
        { path: 'i', element: <Deferred /> },
      ])`,
      {
        'wrappers.jsx': `import React, { lazy, Suspense } from 'react';
          export const Loadable = (Component) => (props) => <Suspense><Component {...props} /></Suspense>;
          export const asyncComponent = (load) => class extends React.Component {
            componentDidMount() { load().then((m) => this.setState({ C: m.default })); }
            render() { return this.state.C ? <this.state.C /> : null; } };
          const retry = (load, left = 3) => new Promise((resolve, reject) =>
            load().then(resolve).catch(() => retry(load, left - 1).then(resolve, reject)));
          export const lazyWithRetry = (load) => lazy(async () => {
            try { return await retry(load); } catch { return import('./pages/modal'); } });
          export const named = (load, name) =>
            ({ [name]: lazy(() => load().then((m) => ({ default: m[name] }))) });`,
        'deferred.jsx': `import { lazy, Suspense } from 'react';
          const Real = lazy(() => import('./pages/layout'));
          export default function Deferred() { return <Suspense><Real /></Suspense>; }`,
      },
    ),
    {
      '/a': 'home',
      '/b': 'about',
      '/c': 'post',
      '/d': 'users',
      '/e': 'user',
      '/f': 'admin',
      '/g': 'login',
      '/h': 'missing',
      '/i': 'layout',
    },
  );

  testRoutes(
    'an import() that a route may not need stays unhinted',
    app(`function Page() {
        const [open] = useState(false);
        return <div onClick={() => import('./pages/post')}><h1 />{open && <Modal />}<Users /></div>;
      }
      function Toggle() { const [open] = useState(true); return open ? <Modal /> : null; }
      const choose = (A, B) => () => (window.wide ? <A /> : <B />);
      createBrowserRouter([
        { path: 'a', element: <Page /> },
        { path: 'b', element: <Toggle /> },
        { path: 'c', element: window.admin ? <Layout><Home /></Layout> : <Layout><About /></Layout> },
        { path: 'd', lazy: () => (window.wide ? import('./pages/user') : import('./pages/users')) },
        { path: 'e', element: <><Home />{window.tour && <Modal />}</> },
        { path: 'f', Component: choose(Home, About) },
        { path: 'g', lazy() { if (window.wide) return import('./pages/user'); return import('./pages/users'); } },
        ...(window.user ? [{ path: 'h', Component: Home }] : [{ path: 'h', Component: About }]),
      ])`),
    { '/a': '', '/b': '', '/c': 'layout', '/d': '', '/e': 'home', '/f': '', '/g': '', '/h': '' },
  );

  testRoutes(
    'a plain table, mapped in a file that a lazy catch-all layout reaches through a barrel',
    app(
      `const Shell = lazy(() => import('./shell'));
      export default () => <HashRouter><Suspense><Routes>
        <Route path="/about" element={<About />} /><Route path="*" element={<Shell />} />
      </Routes></Suspense></HashRouter>`,
      {
        'shell.jsx': `import { Content, Footer } from './components';
          export default () => <div><Content /><Footer /></div>`,
        'components/index.js': `export * from './footer'; export { default as Content } from './content';`,
        'components/footer.jsx': 'export const Footer = () => <footer />',
        'components/content.jsx': `import React from 'react'; import { Box } from 'kit';
          import { Navigate, Route, Routes } from 'react-router-dom'; import routes from '../routes';
          export default React.memo(() => <Box><Routes>
            {routes.map((route, i) => route.element && <Route key={i} path={route.path} element={<route.element />} />)}
            <Route path="/" element={<Navigate to="home" replace />} />
          </Routes></Box>)`,
        'routes.js': `import React from 'react';
          export default [{ path: '/', name: 'No page' },
            { path: '/home', element: React.lazy(() => import('./pages/home')) },
            { path: '/users/:id', element: React.lazy(() => import('./pages/user')) }]`,
      },
    ),
    {
      '#/about': 'about',
      '#/*': 'shell',
      '#/': 'shell home',
      '#/home': 'shell home',
      '#/users/:id': 'shell user',
    },
  );

  testRoutes(
    'a table within a lazy page, and useRoutes',
    app(`createBrowserRouter([{ path: 'admin/*', lazy: () => import('./area') }])`, {
      'area.jsx': `import { lazy, useMemo } from 'react'; import { useRoutes } from 'react-router';
        const User = lazy(() => import('./pages/user'));
        export function Component() {
          return useRoutes(useMemo(() => [{ path: '/users/:id', element: <User /> }], []));
        }`,
    }),
    { '/admin/*': 'area', '/admin/users/:id': 'area user' },
  );

  testRoutes(
    'a router in a provider, with the table as its child',
    app(
      `import { Providers } from './providers';
      const Pages = () => <Routes><Route path="a" element={<About />} /></Routes>;
      render(<Providers base="/app"><Pages /></Providers>)`,
      {
        'providers.jsx': `import { BrowserRouter as Router } from 'react-router';
          export function Providers({ base, children }) { return <Router basename={base}>{children}</Router>; }`,
      },
    ),
    { '/app/a': 'about' },
  );

  testRoutes(
    'a router made by a function, in a module that is itself lazy',
    {
      'index.js': `import('./boot')`,
      'boot.js': `import { make } from './make'; make([{ path: '/', lazy: () => import('./pages/home') }])`,
      'make.js': `import { createBrowserRouter } from 'react-router'; import * as Sentry from '@sentry/react';
        const create = Sentry.wrapCreateBrowserRouterV7(createBrowserRouter);
        export const make = (routes) => create(routes)`,
    },
    { '/': 'boot home' },
  );

  testRoutes(
    'a memory router has no URLs',
    app(`export default () =>
      <MemoryRouter><Routes><Route path="a" element={<About />} /></Routes></MemoryRouter>`),
    {},
  );
});

describe('version 5', () => {
  testRoutes(
    'component, render and children; exact, lists of paths and redirects',
    app(`export default class App extends React.Component {
      render() { return <BrowserRouter><Switch>
        <Route exact path={['/', '/home']} component={Home} />
        <Route path="/about" render={(props) => <About {...props} />} />
        <Route exact path="/users/:id(\\\\d+)"><User /></Route>
        <Redirect exact from="/old" to="/about" />
        <Route component={Modal} />
      </Switch></BrowserRouter>; } }`),
    {
      '/': 'home',
      '/home': 'home',
      '/about/*': 'about',
      '/users/:id': 'user',
      '/old': 'about',
      '/*': 'modal',
    },
  );

  testRoutes(
    'a private route, nested routes and a history of its own',
    app(`import { createHashHistory } from 'history';
      const PrivateRoute = ({ component: Page, ...rest }) =>
        <Route {...rest} render={() => (window.user ? <Page /> : <p>Sign in</p>)} />;
      function People() {
        const { path } = useRouteMatch();
        return <Layout><Route exact path={path} component={Users} />
          <Route exact path={\`\${path}/:id\`} component={User} />
          <Route exact path="/elsewhere" component={Modal} /></Layout>;
      }
      const Docs = ({ match }) => <Route exact path={match.url + '/about'} component={About} />;
      render(<Router history={createHashHistory({ basename: '/v1' })}><Switch>
        <PrivateRoute exact path="/" component={Home} />
        <Route path="/people" component={People} /><Route path="/docs" component={Docs} />
      </Switch></Router>)`),
    {
      '#/v1': 'home',
      '#/v1/people/*': 'layout',
      '#/v1/people': 'layout users',
      '#/v1/people/:id': 'layout user',
      '#/v1/docs/*': '',
      '#/v1/docs/about': 'about',
    },
  );

  testRoutes(
    'react-router-config',
    app(`import { renderRoutes } from 'react-router-config';
      const Root = ({ route }) => <div>{renderRoutes(route.routes)}</div>;
      render(<BrowserRouter>{renderRoutes([{ path: '/app', component: Root, routes: [
        { path: '/app/about', exact: true, component: About }] }])}</BrowserRouter>)`),
    { '/app/*': '', '/app/about': 'about' },
  );
});
