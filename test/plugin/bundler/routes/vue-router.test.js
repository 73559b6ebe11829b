const { createMatcher } = require('../../../../lib/manifest/match');
const { H2SplitPlugin } = require('../../../../lib/plugin');
const { build } = require('../../../support/build');
const { appConfig, createApp, testRoutes } = require('./cases');

const page = (name) => `() => import('./pages/${name}')`;
const router = (routes, history = 'createWebHistory()') => `
  import { createRouter, createWebHistory, createWebHashHistory, createMemoryHistory } from 'vue-router';
  export const router = createRouter({ history: ${history}, routes: ${routes} });`;

testRoutes(
  'nested children with absolute and relative paths, under a base',
  router(
    `[{ path: '/users', component: ${page('layout')}, children: [
        { path: '', component: ${page('users')} },
        { path: ':id', alias: '/u/:id', components: { default: ${page('user')}, side: ${page('modal')} } },
        { path: '/about', component: ${page('about')} }] },
      { path: '/group', children: [{ path: 'post', component: ${page('post')} }] },
      { path: '/static', component: { template: '<p/>' }, meta: { help: ${page('modal')} } },
      { path: 'https://example.com', name: 'link' }]`,
    `window.ssr ? createMemoryHistory('/app/') : createWebHistory('/app/')`,
  ),
  {
    '/app/users': 'layout users',
    '/app/users/:id': 'layout user modal',
    '/app/u/:id': 'layout user modal',
    '/app/about': 'layout about',
    '/app/group/post': 'post',
    '/app/static': '',
  },
);

testRoutes(
  'a redirect loads its target',
  router(`[
    { path: '/', redirect: 'login' }, { path: '/login', name: 'login', component: ${page('login')} },
    { path: '/named', component: ${page('modal')}, redirect: { name: 'login' } },
    { path: '/twice', redirect: () => ({ path: '/?from=twice' }) },
    { path: '/open', redirect: (to) => to.query.next },
    { path: '/ping', redirect: '/pong' }, { path: '/pong', redirect: '/ping' }]`),
  {
    '/': 'login',
    '/login': 'login',
    '/named': 'login',
    '/twice': 'login',
    '/open': '',
    '/ping': '',
    '/pong': '',
  },
);

testRoutes(
  'parameters with patterns',
  router(
    `[{ path: '/orders/:id(\\\\d+)', component: ${page('post')} },
      { path: '/:lang(en|fr)?/about', component: ${page('about')} },
      { path: '/files/:path+', component: ${page('users')} },
      { path: '/people/@:name([^/]+)', component: ${page('user')} },
      { path: '/x/:id(\\\\d+)', component: ${page('home')} }, { path: '/x/:slug', component: ${page('admin')} },
      { path: '/:pathMatch(.*)*', component: ${page('missing')} }]`,
    `createWebHashHistory('/ignored/')`,
  ),
  {
    '#/orders/:id': 'post',
    '#/en/about': 'about',
    '#/fr/about': 'about',
    '#/about': 'about',
    '#/files/:path/*': 'users',
    '#/people/:name': 'user',
    '#/x/:id': 'home',
    '#/x/:slug': 'admin',
    '#/*': 'missing',
  },
);

const MODULES = {
  'routes/a.js': `export default { path: '/a', component: () => import('../pages/about') }`,
  'routes/b.js': `export default [{ path: '/b', component: () => import('../pages/post') }]`,
};
const GATHERED = { '/a': 'about', '/b': 'post' };

testRoutes(
  'records imported and spread',
  {
    ...MODULES,
    'index.js': `import a from './routes/a'; import * as b from './routes/b';
      ${router('[{ ...a, meta: {} }].concat(b.default)')}`,
  },
  GATHERED,
);

testRoutes(
  'records gathered by an eager glob, through a helper',
  {
    ...MODULES,
    'gather.js': `export function gather(modules, result) {
      Object.keys(modules).forEach((key) => {
        const found = modules[key].default;
        if (!found) return;
        result.push(...(Array.isArray(found) ? [...found] : [found]));
      });
      return result;
    }`,
    'index.js': `import { gather } from './gather';
      ${router(`gather(import.meta.glob('./routes/*.js', { eager: true }), [])`)}`,
  },
  GATHERED,
);

testRoutes(
  'records gathered by require.context',
  {
    ...MODULES,
    'index.js': `const files = require.context('./routes', false, /\\.js$/);
      ${router('files.keys().reduce((all, key) => all.concat(files(key).default), [])')}`,
  },
  GATHERED,
);

testRoutes(
  'routes made from the names in a lazy glob',
  `const pages = import.meta.glob('./pages/user*.js');
  ${router(`Object.entries(pages).map(([file, component]) =>
    ({ path: file.replace(/^\\.\\/pages|\\.js$/g, ''), component }))`)}`,
  { '/user': 'user', '/users': 'users' },
);

testRoutes(
  'version 3: hash by default, and the older ways to load',
  `import VueRouter from 'vue-router';
  const create = () => new VueRouter({ routes: [
    { path: '/a', component: (resolve) => require(['./pages/about'], resolve) },
    { path: '/b', component: (r) => require.ensure([], () => r(require('./pages/post'))) },
    { path: '/c', component: () => ({ component: import('./pages/user'), delay: 200 }) },
    { path: '*', redirect: '/a' }] });
  export default create(); export const reset = () => create().matcher;`,
  { '#/a': 'about', '#/b': 'post', '#/c': 'user', '#/*': 'about' },
);

testRoutes(
  'version 3 in history mode, with a base',
  `import Router from 'vue-router';
  new Router({ mode: 'history', base: '/app', routes: [{ path: '/', component: ${page('home')} }] })`,
  { '/app': 'home' },
);

testRoutes(
  'tables added later by addRoute',
  {
    'index.js': `import './guard'; import('./plugin')`,
    'router.js': router(`[{ path: '/admin', name: 'admin', component: ${page('layout')} }]`),
    'guard.js': `import { router } from './router'; import { map } from 'maps';
      const extra = [{ path: '/users', component: ${page('users')}, role: 'staff' }];
      router.beforeEach(async () => {
        const { roles } = await fetch('/me');
        extra.filter(({ role }) => roles.includes(role)).forEach((it) => router.addRoute(it));
        router.addRoute('admin', { path: 'user', component: ${page('user')} });
      });
      map().addRoute({ path: '/not-a-page' });`,
    'plugin.js': `export default (router) => router.addRoute({ path: '/post', component: ${page('post')} })`,
  },
  { '/admin': 'layout', '/admin/user': 'layout user', '/users': 'users', '/post': 'plugin post' },
);

testRoutes(
  'a table that reaches addRoutes through a store',
  {
    'index.js': `import { router } from './router'; import store from './store';
      router.beforeEach(async () => router.addRoutes(await store.dispatch('generateRoutes')));`,
    'router.js': `export const asyncRoutes = [{ path: '/admin', component: ${page('admin')} },
        { path: '*', redirect: '/login' }];
      export const unused = [{ path: '/draft', component: ${page('post')} }];
      ${router(`[{ path: '/login', component: ${page('login')} }]`)}`,
    'store.js': `import Vuex from 'vuex'; import { asyncRoutes } from './router';
      export default new Vuex.Store({ actions: { generateRoutes: () => asyncRoutes } })`,
  },
  { '/login': 'login', '/admin': 'admin', '/*': 'login' },
);

test("the manifest and the page's code get the patterns and the router's order", async () => {
  const context = createApp(
    router(`[{ path: '/:id(\\\\d+)', component: ${page('post')} },
      { path: '/:slug', component: ${page('about')} }, { path: '/:slug/:tab?', component: ${page('user')} }]`),
  );
  const plugins = [new H2SplitPlugin({ transpile: false, compress: false })];
  const { manifest, read } = await build(
    context,
    appConfig({ plugins, optimization: { minimize: false } }),
  );
  const match = createMatcher(manifest.routes);
  expect(['/12', '/tea'].map((url) => match(url).path)).toEqual(['/:id', '/:slug/:tab?']);
  expect(match('/12').initial.map(read).join()).toContain(JSON.stringify('^(?:\\d+)$'));
});
