const fs = require('node:fs');
const path = require('node:path');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const webpack = require('webpack');
const { transpile } = require('../../../../lib/plugin/bundler/shared/transpile');
const { adapterOf } = require('../../../../lib/plugin/bundler');
const { transpileStage } = require('../../../../lib/plugin/transpile');
const { build } = require('../../../support/build');
const { createProject, writeFiles } = require('../../../support/project');
const { TOOLS } = require('../../transpile/bundle');
const { expectSyntax, runInRealm, scriptsOf } = require('./realm');
const { buildApp, modern, tryBuildApp } = require('./setup');

const IE = { targets: 'ie 11' };
const BARE = { polyfills: false };
const pageOf = (n) => `class Page { n() { return ${modern(n)}; } }\nexport default new Page().n();`;
const PAGES = {
  'src/index.js': `Promise.all([import('./a.js'), import('./b.js')]).then((pages) => done(pages.map((page) => page.default)));`,
  'src/a.js': pageOf(1),
  'src/b.js': pageOf(2),
};
const contentsOf = (built) =>
  Object.fromEntries(
    Object.keys(built.stats.compilation.assets)
      .filter((file) => file.endsWith('.js'))
      .map((file) => [file, built.read(file)]),
  );

test.each([true, false])(
  'ie 11 gets ES5 that runs, with each helper once; split %s',
  async (split) => {
    const built = await buildApp(PAGES, {
      transpile: IE,
      split,
      optimization: { minimize: false },
    });
    expectSyntax(built, 5);
    const all = Object.values(contentsOf(built)).join();
    expect(all.match(/Cannot call a class as a function/g)).toHaveLength(1);
    expect(all).not.toContain('h2split:');

    const { result, globals } = await runInRealm(built, { es5: true });
    expect(result).toEqual([1, 2]);
    expect(
      globals.filter(
        (name) => !/^webpackChunk|^h2split$|^[A-Z]|^__core-js|^globalThis$/.test(name),
      ),
    ).toEqual([]);
  },
);

test('code that needs no lowering is left byte for byte', async () => {
  const files = {
    ...PAGES,
    'src/a.js': 'export default self.a?.b;',
    'src/b.js': 'export default 2;',
  };
  const options = { optimization: { minimize: false }, output: { filename: '[name].js' } };
  const lowered = await buildApp(files, { ...options, transpile: { targets: 'chrome 120' } });
  expect(contentsOf(lowered)).toEqual(
    contentsOf(await buildApp(files, { ...options, transpile: false })),
  );
});

test.each([true, false])(
  'names in the app do not capture generated code; split %s',
  async (split) => {
    const files = {
      'src/index.js': `import './names.js'; import read from './global.cjs';
      { const done = 0; self.keep = () => done; }
      class Failure extends Error { #n = 1; n = this.#n; }
      read()(new Failure().n);`,
      'src/names.js':
        'var WeakMap = self.none, Map = self.none, Reflect = self.none; self.names = () => [WeakMap, Map, Reflect];',
      'src/global.cjs': 'module.exports = function () { return eval("done"); };',
    };
    const built = await buildApp(files, {
      transpile: { ...IE, ...BARE },
      split,
      optimization: { minimize: false },
    });
    expect((await runInRealm(built)).result).toBe(1);
  },
);

describe('hashes', () => {
  const HASHED = { filename: '[name].[contenthash:8].js' };

  test.each([true, false])(
    'follow the final bytes; realContentHash %s',
    async (realContentHash) => {
      const context = createProject(PAGES);
      const cache = { type: 'filesystem', cacheDirectory: path.join(context, 'cache') };
      const seen = new Map();
      const buildWith = async (transpile, expected) => {
        const built = await buildApp(context, {
          transpile: { ...BARE, ...transpile },
          cache,
          output: HASHED,
          optimization: { realContentHash },
        });
        const contents = contentsOf(built);
        for (const [file, code] of Object.entries(contents)) {
          expect(code).toBe(seen.get(file) ?? code);
          seen.set(file, code);
        }
        expect((await runInRealm(built)).result).toEqual(expected);
        return contents;
      };

      const first = await buildWith({}, [1, 2]);
      expect(await buildWith({}, [1, 2])).toEqual(first);
      expect(await buildWith(IE, [1, 2])).not.toEqual(first);
      expect(await buildWith({ exclude: /b\.js/ }, [1, 2])).not.toEqual(first);
      // A new helper for an initial chunk changes the runtime, though no name within it does.
      writeFiles(context, {
        'src/index.js': `class A { #m() {} m() { this.#m(); } } new A().m(); ${PAGES['src/index.js']}`,
      });
      await buildWith({}, [1, 2]);
    },
  );

  test('a page that needs a new helper renames only itself and the runtime', async () => {
    const context = createProject(PAGES);
    const namesOf = async () =>
      Object.keys(
        contentsOf(await buildApp(context, { transpile: { ...IE, ...BARE }, output: HASHED })),
      );
    const before = await namesOf();
    writeFiles(context, { 'src/a.js': pageOf('[...self.list][0]') });
    expect((await namesOf()).filter((name) => !before.includes(name))).toHaveLength(2);
  });
});

test('a cached rebuild lowers only what changed, and shows its progress', async () => {
  const context = createProject({ ...PAGES, 'src/b.js': `self.b = 1; ${pageOf(2)}` });
  const progressOf = async () => {
    const steps = [];
    const progress = new webpack.ProgressPlugin(
      (_, ...words) => words.includes('transpiling') && steps.push(words.at(-1)),
    );
    const cache = { type: 'filesystem', cacheDirectory: path.join(context, 'cache') };
    await buildApp(context, { transpile: BARE, cache, plugins: [progress] });
    return steps;
  };
  expect(await progressOf()).toEqual(['1/2 modules', '2/2 modules']);
  writeFiles(context, { 'src/a.js': pageOf(3) });
  expect(await progressOf()).toEqual(['1/1 modules']);
});

describe('devtool', () => {
  const files = {
    'src/index.js': `import { Page } from './page.js';\n\ndone(new Page().show('in-index'));`,
    'src/page.js': `export class Page {\n  #n = 1;\n  show(text) {\n    self.log ||= 'in-page';\n    return text + this.#n;\n  }\n}\nself.after = 'after-page';`,
  };

  function originOf(built, text) {
    const [file, code] = Object.entries(contentsOf(built)).find(([, code]) => code.includes(text));
    const inline = /base64,(.*)$/.exec(code)?.[1];
    const map = new TraceMap(
      inline ? Buffer.from(inline, 'base64').toString() : built.read(`${file}.map`),
    );
    const lines = code.slice(0, code.indexOf(text)).split('\n');
    const { source, line } = originalPositionFor(map, {
      line: lines.length,
      column: lines.at(-1).length,
    });
    return `${path.basename(source)}:${line}`;
  }

  test.each([
    ['source-map', 'ie 11', true],
    ['inline-source-map', 'chrome 80', true],
    ['hidden-source-map', 'chrome 80', false],
    ['nosources-source-map', 'ie 11', false],
    ['cheap-source-map', 'chrome 80', false],
    ['cheap-module-source-map', 'ie 11', false],
  ])('%s leads to the original lines for %s', async (devtool, targets, minimize) => {
    const built = await buildApp(files, {
      devtool,
      transpile: { targets, ...BARE },
      optimization: { minimize },
    });
    expect((await runInRealm(built)).result).toBe('in-index1');
    expect(['in-index', 'in-page', 'after-page'].map((text) => originOf(built, text))).toEqual([
      'index.js:3',
      'page.js:4',
      'page.js:8',
    ]);
  });

  test.each(['eval', 'eval-cheap-module-source-map'])('%s gets a warning', async (devtool) => {
    const built = await tryBuildApp(files, { mode: 'development', devtool });
    expect(built.warnings).toEqual([expect.stringContaining(`The devtool "${devtool}" hides`)]);
    expect((await runInRealm(built)).result).toBe('in-index1');
  });

  test("development's default gets none", () => buildApp(files, { mode: 'development' }));
});

test.each([[/vendor/], ['src/vendor']])(
  'transpile.exclude %s leaves a module as it is',
  async (exclude) => {
    const files = {
      'src/index.js': `import value from './vendor/lib.js'; self.own ||= 1; done([value, self.own]);`,
      'src/vendor/lib.js': 'self.theirs ||= Number([2n].at(0)); export default self.theirs;',
    };
    const built = await buildApp(files, {
      transpile: { targets: 'safari 13', exclude },
      optimization: { minimize: false },
    });
    expect(
      Object.values(contentsOf(built))
        .join()
        .match(/self\.\w+ \|\|=/g),
    ).toEqual(['self.theirs ||=']);
    expect(Object.values(contentsOf(built)).join()).not.toContain('relativeIndex');
    expect((await runInRealm(built)).result).toEqual([2, 1]);
  },
);

test('licence comments survive lowering and minifying', async () => {
  const files = {
    'src/index.js': `/*! First, MIT */\nclass A {\n/** @license Second */\nm() { return 1; } }\ndone(new A().m());`,
  };
  const built = await buildApp(files, { transpile: { ...IE, ...BARE } });
  const main = scriptsOf(built).find((file) => file.startsWith('main'));
  expect(built.read(main)).toContain(
    `/*! For license information please see ${main}.LICENSE.txt */`,
  );
  expect(built.read(`${main}.LICENSE.txt`)).toBe('/*! First, MIT */\n\n/** @license Second */\n');
  expect((await runInRealm(built)).result).toBe(1);
});

describe('syntax that cannot be lowered', () => {
  const filesWith = (code) => ({
    'src/index.js': `import './other.js';\nself.a = 1;`,
    'src/other.js': `// ${code}\nself.b = 1;\n${code}`,
  });

  test.each([
    ['self.c = 10n;', 'a BigInt literal', false],
    ['self.c = /(?<=a)b/;', 'a lookbehind in a regular expression', 'source-map'],
  ])('%s gets a warning with its file and line', async (code, syntax, devtool) => {
    const { warnings } = await tryBuildApp(filesWith(code), {
      devtool,
      transpile: { targets: 'chrome 80, safari 13.1' },
    });
    expect(warnings).toEqual([
      expect.stringContaining(
        `src/other.js:3 uses ${syntax}, which cannot be lowered for safari 13.1.`,
      ),
    ]);
  });

  test('what cannot be parsed gets a warning with its file and line', async () => {
    const code = 'self.c = @x;';
    const { errors, warnings } = await tryBuildApp(filesWith(code), {
      module: { noParse: /other/ },
      optimization: { minimize: false, avoidEntryIife: false },
    });
    expect(errors).toEqual([]);
    expect(warnings).toEqual([
      expect.stringMatching(/src\/other\.js:3 cannot be transpiled: Unexpected/),
    ]);
  });
});

describe('targets', () => {
  const APP = { 'src/index.js': 'done(() => 1);' };

  test.each([
    [
      'an unknown query',
      {},
      'chrom 80',
      /transpile.targets is not a browserslist query: Unknown browser chrom/,
    ],
    ['no known browser', {}, 'op_mini all', /hold no browser that Babel has data for/],
    [
      'a broken browserslist',
      { '.browserslistrc': 'nonsense' },
      undefined,
      /browserslist.*nonsense/s,
    ],
  ])('%s gives a message', (_, files, targets, message) =>
    expect(
      buildApp({ ...APP, ...files }, { target: 'web', transpile: { targets } }),
    ).rejects.toThrow(message),
  );

  test.each([
    [{ 'package.json': '{ "browserslist": ["ie 11"] }' }, undefined],
    [{ '.browserslistrc': '\ufeffie 11\r\n' }, 'web'],
    [{ '.browserslistrc': 'chrome 120\n[legacy]\nie 11' }, 'browserslist:legacy'],
    [{}, ['web', 'es5']],
  ])('%j with target %j means ES5', async (files, target) => {
    expectSyntax(
      await buildApp({ ...APP, ...files }, { target, transpile: { targets: undefined, ...BARE } }),
      5,
    );
  });
});

test.each(['ie 11', 'edge 16', 'chrome 52', 'safari 9'])(
  "webpack's loader uses no DOM method that %s lacks, though the project's browsers have it",
  async (targets) => {
    const codeFor = async (transpile) => {
      const built = await buildApp(PAGES, { target: 'browserslist:chrome 120', transpile });
      return Object.values(contentsOf(built)).join();
    };
    const newer = /\.append\(|\.remove\(\)/;
    expect(await codeFor(false)).toMatch(newer);
    expect(await codeFor({ targets, ...BARE })).not.toMatch(newer);
  },
);

test('each polyfill names the sources that need it', async () => {
  const context = createProject({
    'src/index.js': `import './a.js'; done(1);`,
    'src/a.js': 'self.a = Object.hasOwn(self, "a");',
  });
  let uses;
  const plugin = (compiler) =>
    compiler.hooks.environment.tap('test', () => {
      const stage = transpileStage({ targets: 'chrome 80' }, TOOLS);
      const usesOf = transpile(compiler, stage, {}, adapterOf(compiler).renderer).uses;
      compiler.hooks.emit.tap('test', (compilation) => void (uses = usesOf(compilation)));
    });
  const { dist } = await build(context, { plugins: [plugin] });
  expect(uses).toContainEqual({ name: 'es.object.has-own', causes: ['src/a.js'] });
  const polyfills = fs.readdirSync(dist).find((file) => file.startsWith('polyfills'));
  expect(fs.readFileSync(path.join(dist, polyfills), 'utf8')).toContain('hasOwn:');
});

test('a call from within a dropped function does not trip Babel', async () => {
  const files = {
    'src/index.js': `import { label } from './list.js'; done(label);`,
    'src/list.js': `let list;
      function fill() { list = [1, 2]; }
      export function unused() { function inner() { total(); } inner(); }
      function total() { let sum = 0; for (const n of list) sum += n; return sum; }
      class Sum { static label = (fill(), total()); }
      export const { label } = Sum;`,
  };
  const built = await buildApp(files, { transpile: { ...IE, ...BARE } });
  expect((await runInRealm(built)).result).toBe(3);
});

test('a class that nothing uses leaves no trace once lowered', async () => {
  const files = {
    'src/index.js': `import('./page.js');`,
    'src/page.js': `import { Used } from './classes.js'; done(Used.label);`,
    'src/classes.js': `const label = 'kept';
      export class Used { static label = label; }
      export class Unused { static label = 'gone'; }`,
  };
  const built = await buildApp(files, {
    transpile: { ...IE, ...BARE },
    optimization: { minimize: false },
  });
  expect(Object.values(contentsOf(built)).join()).not.toContain('gone');
  expect((await runInRealm(built)).result).toBe('kept');
});
