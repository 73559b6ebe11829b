const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');
const importRules = require('./scripts/import-rules');

const STAGES = 'routes split transpile runtime minify pages describe release report'
  .split(' ')
  .map((name) => `plugin/${name}`);
const SHARED = ['manifest', 'plugin/options', 'plugin/common'];
const ROUTE_MATCHING = ['manifest/match', 'manifest/route-path', 'manifest/route-data'];

const BUNDLERS = '^(webpack(-sources)?|@rspack|@rsbuild)(/|$)';
const BUNDLER = { packages: BUNDLERS, reason: 'only plugin/bundler knows the bundler' };
const BUNDLER_CODE = {
  packages: BUNDLERS,
  exceptTypes: true,
  reason: "take its classes from the compiler, which may be another copy's",
};
const BUILD_TOOLS = {
  packages: `${BUNDLERS}|^(@babel|@swc|esbuild|core-js(-compat)?)(/|$)`,
  reason: 'it is also packed alone, as h2-split-server',
};
const ANY_PACKAGE = { packages: '', reason: 'every visitor would download it' };

/**
 * Besides its own files, a folder may import the `code` of some and the `types` of others. Each
 * names only rows above it, so no two import each other.
 */
const FOLDERS = [
  { folder: 'manifest', refuses: [BUILD_TOOLS] },
  { folder: 'browser', code: ROUTE_MATCHING, refuses: [ANY_PACKAGE] },
  { folder: 'server', code: ['manifest', 'browser/inlined-page'], refuses: [BUILD_TOOLS] },
  { folder: 'hosts', code: ['manifest'], refuses: [BUILD_TOOLS] },
  { folder: 'cli', code: ['manifest', 'server', 'hosts'], refuses: [BUILD_TOOLS] },
  // A loader and its rule are part of a config, so they have the bundler's types.
  { folder: 'loaders', code: ['manifest'], refuses: [BUNDLER_CODE] },
  { folder: 'plugin/options', code: ['manifest'], refuses: [BUNDLER] },
  { folder: 'plugin/common', code: ['manifest', 'plugin/options'], refuses: [BUNDLER] },
  ...STAGES.map((folder, index) => ({
    folder,
    code: SHARED,
    types: STAGES.slice(0, index),
    refuses: [BUNDLER],
  })),
  { folder: 'plugin/bundler', code: SHARED, types: STAGES, refuses: [BUNDLER_CODE] },
];

function rulesFor(row, files = `${row.folder}/**/*.{ts,mts}`) {
  return {
    files: [files],
    plugins: { imports: importRules },
    rules: {
      'imports/boundaries': ['error', row],
      'imports/one-way': ['error', row],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  };
}

module.exports = defineConfig(
  { ignores: ['lib', '**/dist', '**/.tmp'] },
  js.configs.recommended,
  {
    files: ['**/*.{js,jsx,cjs,mjs}'],
    languageOptions: {
      globals: { ...globals.node, ...globals.browser },
      parserOptions: { ecmaFeatures: { jsx: true } },
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  { files: ['**/*.{ts,tsx,mts}'], extends: [typescript.configs.recommended] },
  {
    files: ['plugin/**/*.ts'],
    ignores: ['plugin/bundler/shared/diagnostics.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "[property.name='push'][object.property.name='warnings'][object.object.name='compilation']",
          message:
            'Use warn() from plugin/bundler/shared/diagnostics.ts, so that a team can accept the warning.',
        },
      ],
    },
  },
  // Holds for a folder of the plugin that has no row, too.
  rulesFor({ folder: 'plugin', code: ['manifest'], refuses: [BUNDLER] }),
  rulesFor({ folder: 'plugin', refuses: [BUNDLER_CODE] }, 'plugin/index.ts'),
  FOLDERS.map((row) => rulesFor(row)),
);
