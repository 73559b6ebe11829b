const fs = require('node:fs');
const path = require('node:path');
const { VueLoaderPlugin } = require('vue-loader');
const { DefinePlugin, EnvironmentPlugin } = require('webpack');
const { appConfig, createApp, summarize, testRoutes } = require('./cases');
const { find } = require('./find');

const APP = {
  'index.tsx': `import React from 'react';
    import { BrowserRouter, Route, Routes } from 'react-router';
    import { table } from './table';
    export default class App extends React.Component {
      render() {
        return <BrowserRouter basename={process.env.BASE}><Routes>
          {table.map(({ Page, ...rest }) => <Route {...rest} element={<Page />} />)}
        </Routes></BrowserRouter>;
      }
    }`,
  'paths/index.ts': `export * from './areas'; export { default as names } from './names.json';`,
  'paths/areas.ts': `export enum Area { Users = '/users' }
    export class Paths { static readonly post = '/post'; }
    export const PATHS = { user: (id: string) => \`\${Area.Users}/\${id}\` } as const;`,
  'paths/names.json': '{ "about": "about" }',
  'table.ts': `import { lazy } from 'react';
    import { Area, names, Paths, PATHS } from './paths';
    const page = (name: string) => lazy(() => import(\`./pages/\${name}\`));
    const users = [
      { path: Area.Users, Page: page('users') },
      { path: PATHS.user(':id'), Page: lazy(async () => ({ default: (await import('./pages/user')).default })) },
    ];
    const extra: object[] = [];
    for (const name of ['home', names.about]) extra.push({ path: '/' + name, Page: page(name) });
    export const table = [...users, ...extra, { ...users[0], path: Paths.post }];`,
};
const ROUTES = {
  '/app/users': 'users',
  '/app/users/:id': 'user',
  '/app/home': 'home',
  '/app/about': 'about',
  '/app/post': 'users',
};
const plugins = [new EnvironmentPlugin({ BASE: '/app' })];
const withRule = (rule) => ({ plugins, module: { rules: [{ test: /\.tsx?$/, ...rule }] } });

const babel = (env, react) =>
  withRule({
    loader: 'babel-loader',
    options: {
      configFile: false,
      presets: [['@babel/env', env], ['@babel/react', react], '@babel/typescript'],
    },
  });
const swc = (target, module, react) =>
  withRule({
    loader: 'swc-loader',
    options: {
      module,
      jsc: { target, parser: { syntax: 'typescript', tsx: true }, transform: { react } },
    },
  });
const typescript = (options) =>
  withRule({
    loader: 'ts-loader',
    options: {
      transpileOnly: true,
      compilerOptions: { esModuleInterop: true, ignoreDeprecations: '6.0', ...options },
    },
  });

describe.each([
  ['our loader', { plugins }],
  ['our loader in development', { plugins, mode: 'development' }],
  ['Babel, to ES5 with createElement', babel({ targets: 'ie 11' }, { runtime: 'classic' })],
  [
    'Babel, with jsxDEV',
    babel({ targets: 'chrome 54' }, { runtime: 'automatic', development: true }),
  ],
  [
    'Babel, to CommonJS',
    babel({ targets: 'ie 11', modules: 'cjs', exclude: ['transform-dynamic-import'] }, {}),
  ],
  ['swc, to ES5', swc('es5', { type: 'es6' }, { runtime: 'automatic' })],
  ['swc, to CommonJS', swc('es2016', { type: 'commonjs', ignoreDynamic: true }, {})],
  ['ts-loader, to ES5', typescript({ target: 'es5', module: 'esnext', jsx: 'react' })],
  ['ts-loader, to CommonJS', typescript({ target: 'es2016', module: 'node16', jsx: 'react-jsx' })],
])('%s', (_, config) => {
  const files = { ...APP, 'tsconfig.json': '{ "compilerOptions": { "rootDir": "." } }' };
  testRoutes('constants, enums, template strings and computed imports', files, ROUTES, config);
});

testRoutes(
  'vue-loader',
  {
    'index.js': `import { createRouter, createWebHistory } from 'vue-router';
      import Shell, { children } from './Shell.vue';
      createRouter({ history: createWebHistory(import.meta.env.BASE), routes: [{ path: '/', component: Shell, children }] })`,
    'Shell.vue': `<template><router-view /></template>
      <script>export const children = [{ path: 'page', component: () => import('./Page.vue') }];
      export default { components: { Modal: () => import('./pages/modal') } }</script>`,
    'Page.vue': '<template><p /></template>',
  },
  { '/app': '', '/app/page': 'Page' },
  {
    module: { rules: [{ test: /\.vue$/, loader: 'vue-loader' }] },
    plugins: [new VueLoaderPlugin(), new DefinePlugin({ 'import.meta.env.BASE': '"/app/"' })],
  },
);

test('the persistent cache gives the same routes, and follows an edit', async () => {
  const app = createApp(APP);
  const cache = { type: 'filesystem', cacheDirectory: path.join(app, '.cache') };
  // Files that were written a moment ago would be built again on their time stamps alone.
  const config = appConfig({ plugins, cache, snapshot: { module: { hash: true } } });
  const build = async () => {
    const { loads, stats } = await find(app, {}, config);
    const { modules, builtModules } = stats.compilation;
    const built = [...modules].filter((it) => builtModules.has(it) && it.resource);
    return { routes: summarize(loads), built: built.map((it) => path.basename(it.resource)) };
  };
  await build();
  expect(await build()).toEqual({ routes: ROUTES, built: [] });

  fs.writeFileSync(
    path.join(app, 'paths/areas.ts'),
    APP['paths/areas.ts'].replace('/post', '/new'),
  );
  const { routes, built } = await build();
  expect(built).toEqual(['areas.ts']);
  expect(Object.keys(routes)).toContain('/app/new');
});
