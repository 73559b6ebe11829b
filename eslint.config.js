const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

const MAY_IMPORT = {
  manifest: [],
  browser: [],
  plugin: ['manifest'],
  loaders: ['manifest'],
  server: ['manifest'],
  hosts: ['manifest'],
  cli: ['manifest', 'server', 'hosts'],
};
const BUILD_FOLDERS = ['plugin', 'loaders'];

function boundariesOf([folder, allowed]) {
  const others = Object.keys(MAY_IMPORT).filter((name) => ![folder, ...allowed].includes(name));
  const folders = {
    regex: `^(\\.\\./)+(${others.join('|')})(/|$)`,
    message: `${folder}/ may import ${allowed.join(', ') || 'no other folder'}.`,
  };
  const tools = BUILD_FOLDERS.includes(folder)
    ? { regex: '^webpack(/|$)', allowTypeImports: true, message: 'Use compiler.webpack.' }
    : { regex: '^(webpack|@babel|@swc)(/|$)', message: `${folder}/ runs without build tools.` };
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [folders, tools] }],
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
    files: Object.keys(MAY_IMPORT).map((folder) => `${folder}/**/*.ts`),
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['plugin/**/*.ts'],
    ignores: ['plugin/bundler/shared/diagnostics.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "[property.name='push'][object.property.name='warnings'][object.object.name='compilation']",
          message: 'Use warn() from plugin/bundler/shared/diagnostics.ts, so that a team can accept the warning.',
        },
      ],
    },
  },
  Object.entries(MAY_IMPORT).map(boundariesOf),
  {
    files: ['plugin/options/*.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(webpack(/|$)|\\.\\.(?!/\\.\\./manifest/))',
              message: 'plugin/options/ may import manifest/, and nothing of webpack.',
            },
          ],
        },
      ],
    },
  },
);
