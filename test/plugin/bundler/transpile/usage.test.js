const HtmlWebpackPlugin = require('html-webpack-plugin');
const { expectSyntax, runInRealm, scriptsOf } = require('./realm');
const { buildApp, useChromium } = require('./setup');

const visit = useChromium();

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
