const vm = require('node:vm');
const { parse } = require('acorn');
const { transpileStage } = require('../../../lib/plugin/transpile');
const { PROJECT, TOOLS, transpileEntry } = require('./bundle');

const CHROME = { targets: 'chrome 80' };
const HAS_OWN = 'this.result = Object.hasOwn({ a: 1 }, "a");';

function run(code, before = '') {
  const realm = vm.createContext({});
  vm.runInContext(`var self = this; ${before}`, realm);
  vm.runInContext(code, realm);
  return realm.result;
}

test('text is lowered for the targets, with the helpers that it needs', async () => {
  const source = 'class A { n = 2 ** 3; } self.result = new A()?.n;';
  const { code } = await transpileEntry(source, { targets: 'ie 11', polyfills: false });
  expect(() => parse(code, { ecmaVersion: 5 })).not.toThrow();
  expect(run(code)).toBe(8);
});

test('a runtime that can wait gets a file of polyfills behind a test', async () => {
  const { code, polyfillFiles, uses } = await transpileEntry(HAS_OWN, CHROME);
  const [{ script, gate, runtimes }] = polyfillFiles;
  expect(code).toBe(HAS_OWN);
  expect([script.name, runtimes]).toEqual([`js/polyfills.${script.hash}.js`, ['main']]);
  expect(run(`result = ${gate.test}`)).toBe(true);
  expect(run(script.code + code, 'delete Object.hasOwn')).toBe(true);
  expect(uses()).toEqual([{ name: 'es.object.has-own', causes: ['src/index.js'] }]);
});

test('a runtime that cannot wait holds its polyfills', async () => {
  const { code, polyfillFiles } = await transpileEntry(HAS_OWN, CHROME, { canWait: false });
  expect(polyfillFiles).toEqual([]);
  expect(run(code, 'delete Object.hasOwn')).toBe(true);
  expect(run(`${code}; result = "__core-js_shared__" in self`)).toBe(false);
});

test('a polyfill that the app imports is not added', async () => {
  const imports = ['/app/node_modules/core-js/modules/es.object.has-own.js'];
  expect((await transpileEntry(HAS_OWN, CHROME, { imports })).polyfillFiles).toEqual([]);
});

test('only a page with a script of its own after the entry gets a blocking test', async () => {
  const [file] = (await transpileEntry(HAS_OWN, CHROME)).polyfillFiles;
  const changeFor = (html) =>
    file.blockPages({
      html: () => [html],
      entryFiles: ['js/main.js'],
      waitingFiles: ['js/main.js'],
      publicPath: () => '/',
    });
  const plain = '<script defer src="/js/main.js"></script>';
  expect(await changeFor(plain)).toBeUndefined();

  const html = `${plain}<script defer src="/own.js"></script>`;
  const { script, edit } = await changeFor(html);
  expect(edit(html)).toBe(`<script src="/${script.name}"></script>${html}`);
});

test('syntax that cannot be lowered is reported with its source file', async () => {
  const { warnings } = await transpileEntry('self.a = /(?<=a)b/;', { targets: 'safari 14' });
  expect(warnings).toEqual([
    { code: 'cannot-lower', message: expect.stringContaining('src/index.js uses a lookbehind') },
  ]);
});

test.each([
  [true, undefined],
  [false, 'eval-devtool'],
])('an eval devtool skips the stage (default: %s, warning: %s)', (isDefault, warning) => {
  const project = { ...PROJECT, evalDevtool: { name: 'eval', isDefault } };
  expect(transpileStage(CHROME, TOOLS)(project)).toEqual({
    skippedBecause: expect.stringContaining('"eval"'),
    warning,
  });
});
