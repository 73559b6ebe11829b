const fs = require('node:fs');
const path = require('node:path');
const { Linter } = require('eslint');
const config = require('../eslint.config');

const ROOT = path.join(__dirname, '..');
const linter = new Linter({ cwd: ROOT });

/** How ESLint answers `code` as the text of `file`: the ids of its messages about imports. */
function faultsOf(file, code) {
  const messages = linter.verify(code, config, path.join(ROOT, file));
  expect(messages.filter(({ ruleId }) => !ruleId)).toEqual([]);
  return messages.filter(({ ruleId }) => ruleId.startsWith('imports/')).map((it) => it.messageId);
}

const code = (request) => `import { a } from '${request}';`;
const types = (request) => `import type { A } from '${request}';`;

test.each([
  ['plugin/split/plan/new.ts', types('webpack'), 'package'],
  ['plugin/common/new.ts', types('@rspack/core'), 'package'],
  ['plugin/options/new.ts', "type A = import('webpack').Compiler;", 'package'],
  ['plugin/runtime/new.mts', "require('webpack/lib/Chunk');", 'package'],
  ['plugin/new/new.ts', types('webpack'), 'package'],
  ['plugin/bundler/new.ts', code('webpack'), 'package'],
  ['plugin/index.ts', code('@rspack/core'), 'package'],
  ['server/new.ts', code('esbuild'), 'package'],
  ['browser/new.mts', code('node:path'), 'package'],
  ['plugin/split/new.ts', code('../routes'), 'typesOnly'],
  ['plugin/split/new.ts', "import { type A, b } from '../routes';", 'typesOnly'],
  ['plugin/split/new.ts', "import '../routes';", 'typesOnly'],
  ['plugin/split/new.ts', "export * from '../routes';", 'typesOnly'],
  ['plugin/split/new.ts', "import('../routes');", 'typesOnly'],
  ['plugin/bundler/webpack/report/new.ts', code('../../../split'), 'typesOnly'],
  ['plugin/split/new.ts', types('../transpile/types'), 'folder'],
  ['plugin/report/new.ts', types('../bundler/types'), 'folder'],
  ['plugin/report/new.ts', types('..'), 'folder'],
  ['plugin/runtime/new.ts', code('../../server'), 'folder'],
  ['plugin/options/new.ts', code('../common/digest'), 'folder'],
  ['browser/new.mts', code('../manifest/load.js'), 'folder'],
  ['browser/new.ts', types('../plugin/options'), 'folder'],
  ['plugin/transpile/lower/new.ts', types('../polyfills/plan'), 'mutual'],
])('%s may not say %s', (file, text, fault) => {
  expect(faultsOf(file, text)).toEqual([fault]);
});

test.each([
  ['plugin/index.ts', types('webpack') + code('./split')],
  ['plugin/bundler/new.ts', types('@rspack/core') + types('../report')],
  ['plugin/bundler/webpack/report/new.ts', code('../split')],
  ['plugin/split/new.ts', "import { type A } from '../routes';"],
  ['plugin/split/plan/new.ts', code('../../common/digest')],
  ['plugin/split/new.ts', code('../../manifest/load')],
  ['browser/new.mts', code('../manifest/match.js')],
])('%s may say %s', (file, text) => {
  expect(faultsOf(file, text)).toEqual([]);
});

test('of any two folders, at least one may not import the other', () => {
  const ofPlugin = fs.readdirSync(path.join(ROOT, 'plugin')).filter((name) => name !== 'index.ts');
  const folders = [
    ...['manifest', 'server', 'hosts', 'cli', 'browser', 'loaders'],
    ...ofPlugin.map((name) => `plugin/${name}`),
  ];
  const mayImport = (from, to) =>
    faultsOf(`${from}/new.ts`, types(path.posix.relative(from, `${to}/match`))).length === 0;
  const pairs = folders.flatMap((a, index) => folders.slice(0, index).map((b) => [a, b]));
  expect(pairs.filter(([a, b]) => mayImport(a, b) && mayImport(b, a))).toEqual([]);
});
