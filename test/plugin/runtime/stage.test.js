const { brotliCompressSync } = require('node:zlib');
const { parse } = require('acorn');
const { spliceText } = require('../../../lib/plugin/common/splice');
const { minifyScript } = require('../../../lib/plugin/minify');
const { runtimeStage } = require('../../../lib/plugin/runtime');

const route = (path, more) => ({
  path,
  hash: false,
  files: [
    { kind: 'script', id: path },
    { kind: 'extracted-style', id: path },
  ],
  ...more,
});

function plan(options, { app, ...runtime } = {}) {
  return runtimeStage(options).planPage({
    routes: [route('/a')],
    ownsPage: true,
    isModule: false,
    crossOrigin: false,
    otherRetries: 0,
    app: { callsPreloadRoute: false, setsChunkUrls: false, usesReactLazy: true, ...app },
    ...runtime,
  });
}

const namesOf = ({ modules }) => modules.map(({ name }) => name.split(' ')[1]);
const NO_EXTRAS = { prefetch: false, recover: false };

test.each([
  ['by default', {}, {}, ['preloading', 'styles', 'recovery', 'prefetching']],
  ['without React', NO_EXTRAS, { app: { usesReactLazy: false } }, ['preloading']],
  ['with no lazy route', {}, { routes: [route('/', { files: [] })] }, ['recovery']],
  ['with all turned off', { ...NO_EXTRAS, preloadInPage: false }, {}, []],
  ["in another app's page", {}, { ownsPage: false }, []],
])('the page code %s', (_, options, runtime, names) => {
  expect(namesOf(plan(options, runtime))).toEqual(names);
});

test('an app that sets its public path is not made to wait for its route', () => {
  expect(
    [plan({}), plan({}, { app: { setsChunkUrls: true } })].map((it) => it.awaitsRoute),
  ).toEqual([true, false]);
});

test('the code is ES5 and ASCII, and cannot end a script element', () => {
  const routes = [
    route('/café/<%2Fscript>/:id', { data: ['/api/:id'], preconnect: ['https://a.example'] }),
    route('/b', { hash: true, isolatedUnder: '/b', page: 'b' }),
  ];
  const options = { prefetch: 'visible', recover: { reload: true } };
  const { modules } = plan(options, { routes, crossOrigin: 'anonymous' });
  const code = modules.map((it) => it.code).join('\n');
  expect(() => parse(code, { ecmaVersion: 5 })).not.toThrow();
  expect(code).not.toMatch(/[^\n -~]|<\/script/);
});

describe('sizes in brotli', () => {
  const REACT = 'lazy = (ctor) => ({ _payload: { _status: -1, _result: ctor } });';
  async function bytesOf(options, runtime) {
    const stage = runtimeStage(options);
    const { modules, answersLazy, awaitsRoute } = plan(options, runtime);
    const settings = { runtime: 'main.js', publicPath: '/', trustedTypes: false, hasParts: true };
    const code = [
      ...modules.map((it) => it.code),
      `start = ${stage.start.startCode({ ...settings, awaitsRoute })};`,
      spliceText(REACT, answersLazy ? stage.patchReactLazy(REACT) : []),
    ];
    return brotliCompressSync((await minifyScript(code.join('\n'), { ecma: 5 })).code).length;
  }

  test('preloading takes at most 1.5 kB, and prefetching with recovery 1 kB', async () => {
    const none = await bytesOf({ ...NO_EXTRAS, preloadInPage: false });
    const preloading = await bytesOf(NO_EXTRAS);
    expect(preloading - none).toBeLessThanOrEqual(1500);
    const most = await bytesOf({ prefetch: 'visible', recover: { reload: true } });
    expect(most - preloading).toBeLessThanOrEqual(1000);
  });
});

test.each([
  ['React 18', 'return{$$typeof:y,_payload:{_status:-1,_result:a},_init:T}', 1],
  ['a development build', '{\n  _status: Uninitialized,\n  _result: ctor\n};', 1],
  ['React 16', '{$$typeof:A,_ctor:a,_status:-1,_result:null}', 0],
  ['an eval devtool', 'eval("x = { _status: -1, _result: ctor };")', 0],
])("lazy()'s loader in %s", (_, code, edits) => {
  expect(runtimeStage({}).patchReactLazy(code)).toHaveLength(edits);
});
