const HtmlWebpackPlugin = require('html-webpack-plugin');
const { scan } = require('../../../../lib/plugin/transpile/lower/scan');
const { expectSyntax, runInRealm, scriptsOf } = require('./realm');
const { buildApp, useChromium } = require('./setup');

const visit = useChromium();
const usageOf = (code) => scan({ code, kind: 'factory', strict: true }, new Set()).usage;

test.each([
  ['function setImmediate() {} setImmediate(f)', 'setImmediate'],
  ['f(function () { Map(); var Map; })', 'Map'],
  ['({ Set }) => new Set()', 'URL'],
  ['(Set) => new Set()', 'Set'],
  ['try {} catch (URL) { f(URL) }', 'URL'],
  ['class Promise {} Promise.allSettled(x)', 'Promise.allSettled'],
  ['var Promise = require(1); Promise.any(x)', 'Promise.any'],
  ['typeof Map', 'Map'],
  ['typeof Symbol === "function" && Symbol.for("a")', 'Symbol'],
  ['if (typeof WeakMap !== "undefined") new WeakMap()', 'WeakMap'],
  ['"undefined" == typeof Set ? [] : new Set()', 'Set'],
  ['typeof Set < "u" && new Set()', 'Set'],
  ['var has = typeof Map == "function"; if (has) new Map()', 'Map'],
  ['function f() { if (!window.queueMicrotask) return; queueMicrotask(g) }', 'queueMicrotask'],
  ['if ("structuredClone" in self) structuredClone(x)', 'structuredClone'],
  ['var own = Object.hasOwn || f', 'Object.hasOwn'],
  ['Object.hasOwn ? Object.hasOwn(a, b) : f', 'Object.hasOwn'],
  ['x.at ? x.at(-1) : f', '.at'],
  ['typeof x.at === "function" && x.at(-1)', '.at'],
  ['typeof setImmediate == "function" && setImmediate(f)', 'setImmediate'],
])('%s is no use of %s', (code, name) => expect(usageOf(code)).not.toContain(name));

test.each([
  ['{ let Map; } new Map()', 'Map'],
  ['function f(Map) {} new Map()', 'Map'],
  ['f({ Map })', 'Map'],
  ['var Promise = root.Promise; Promise.any(x)', 'Promise.any'],
  ['(function (Object) { Object.hasOwn(a, b) })(Object)', 'Object.hasOwn'],
  ['if (typeof Map === "undefined") throw e; new Map()', 'Map'],
  ['if (typeof Map === "function") f(); else new Map()', 'Map'],
  ['if (typeof Map === "function" || a) new Map()', 'Map'],
  ['typeof Promise === "function" && Promise.any(x)', 'Promise.any'],
  ['if (options.flat) list.flat()', '.flat'],
  ['if (new URLSearchParams(a).size) f()', '.size'],
  ['window.setImmediate(f)', 'setImmediate'],
])('%s is a use of %s', (code, name) => expect(usageOf(code)).toContain(name));

test.each([
  ['ie 11', true, {}],
  ['ie 11', 'always', { runtimeChunk: 'single' }],
  ['chrome 49', 'always', { runtimeChunk: 'single', concatenateModules: false }],
])("webpack's runtime needs no polyfill: %s, %s, %j", async (targets, polyfills, optimization) => {
  const built = await buildApp(
    {
      'src/index.js': "import n from './n.cjs'; console.log(n);",
      'src/n.cjs': 'module.exports = 1;',
    },
    { transpile: { targets, polyfills }, optimization, plugins: [new HtmlWebpackPlugin()] },
  );
  expect(scriptsOf(built).map(built.read).join()).not.toContain('core-js');
});

test('setImmediate costs only itself, in the file that uses it', async () => {
  const built = await buildApp(
    {
      'src/index.js': `import(/* webpackChunkName: "page" */ './page.js'); self.last = [1].at(-1);`,
      'src/page.js': `const order = [];
        setImmediate((n) => order.push(n), 1);
        clearImmediate(setImmediate(() => order.push(2)));
        setImmediate(() => done(order));
        order.push(0);`,
    },
    { transpile: { targets: 'ie 11' }, plugins: [new HtmlWebpackPlugin()] },
  );
  expectSyntax(built, 5);
  expect(await visit(built.dist, { old: false })).toEqual({ result: [0, 1], polyfillRequests: 0 });
  const holders = scriptsOf(built).filter((file) => built.read(file).includes('.setImmediate='));
  expect(holders).toEqual([expect.stringMatching(/^page\./)]);
  expect(built.read(holders[0]).length).toBeLessThan(900);
});

test('setImmediate is not added to an app that imports it', async () => {
  const built = await buildApp({
    'src/index.js': `import 'core-js/stable/set-immediate'; import('./page.js');`,
    'src/page.js': 'setImmediate(done, 1);',
  });
  const page = scriptsOf(built).find((file) => built.read(file).includes('setImmediate(done'));
  expect(built.read(page)).not.toContain('clearImmediate');
  expect((await runInRealm(built)).result).toBe(1);
});

describe('a polyfill that the app imports', () => {
  const IMPORT = "import 'core-js/modules/es.object.has-own.js';";
  const USE = "self.has = Object.hasOwn(self, 'a');";
  const copiesIn = async (files, config) => {
    const built = await buildApp(files, { optimization: { minimize: false }, ...config });
    return scriptsOf(built)
      .map(built.read)
      .join()
      .match(/hasOwn: hasOwn/g).length;
  };

  test('in a lazy chunk is added only for code outside it', async () => {
    const files = { 'src/index.js': "import('./page.js');", 'src/page.js': IMPORT + USE };
    expect(await copiesIn(files)).toBe(1);
    expect(await copiesIn({ ...files, 'src/index.js': files['src/index.js'] + USE })).toBe(2);
  });

  test("in an entry of its own is added unless that is Angular's", async () => {
    const files = { 'src/index.js': USE, 'src/polyfills.js': IMPORT };
    const entry = { main: './src/index.js', polyfills: './src/polyfills.js' };
    const angular = new (class AngularWebpackPlugin {
      apply() {}
    })();
    expect(await copiesIn(files, { entry })).toBe(2);
    expect(await copiesIn(files, { entry, plugins: [angular] })).toBe(1);
  });
});
