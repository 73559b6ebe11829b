const { promisify } = require('node:util');
const acorn = require('acorn');
const webpack = require('webpack');
const { configFor } = require('../../../support/build');
const { writeFiles } = require('../../../support/project');
const { appConfig, createApp } = require('./cases');
const { routesPlugin } = require('./find');

test('only the modules of the table are parsed, and a rebuild parses only what changed', async () => {
  const dir = createApp({
    'index.jsx': `/* @router */ import { createBrowserRouter } from 'react-router';
      import { Static } from './static'; import { translate } from './i18n'; import { ABOUT } from './paths';
      createBrowserRouter([{ path: '/', element: <Static />, title: translate('home') },
        { path: ABOUT, lazy: () => import('./lazy') }])`,
    'paths.js': `/* @paths */ export const ABOUT = '/about'`,
    'static.jsx': `/* @static */ import { Link } from 'react-router'; export const Static = () => <Link />`,
    'lazy.jsx': `/* @lazy */ export const Component = () => <p />`,
    'i18n.js': `/* @i18n */ export const translate = (key) => key`,
  });
  const plugin = routesPlugin();
  const config = { mode: 'none', cache: true, snapshot: { module: { hash: true } } };
  const compiler = webpack(configFor(dir, appConfig({ ...config, plugins: [plugin] })));

  const parse = jest.spyOn(acorn, 'parse');
  const parsedByBuild = async () => {
    parse.mockClear();
    compiler.purgeInputFileSystem();
    await promisify(compiler.run).call(compiler);
    return parse.mock.calls.map(([text]) => /@(\w+) \*/.exec(text)?.[1]).sort();
  };
  expect(await parsedByBuild()).toEqual(['paths', 'router']);

  writeFiles(dir, { 'paths.js': `/* @paths */ export const ABOUT = '/team'` });
  expect(await parsedByBuild()).toEqual(['paths']);
  expect(Object.keys(plugin.routes).sort()).toEqual(['/', '/team']);
  await promisify(compiler.close).call(compiler);
});
