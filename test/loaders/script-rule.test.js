const { scriptRule } = require('h2-split-webpack-plugin/loaders');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { build, tryBuild } = require('../support/build');
const { createProject } = require('../support/project');

const TAG_RUNTIME = {
  'node_modules/tags/jsx-runtime.js': 'exports.jsx = (tag, { children }) => `${tag}:${children}`;',
};
const tsconfig = (compilerOptions) => JSON.stringify({ compilerOptions });

function configFor(files, options, more) {
  return {
    mode: 'none',
    target: 'node',
    entry: `./${Object.keys(files)[0]}`,
    output: { library: { type: 'commonjs2' } },
    externals: /^react/,
    externalsType: 'commonjs',
    module: { rules: [scriptRule(options)] },
    ...more,
  };
}

/** Builds and runs a project, whose first file is its entry. */
async function compile(files, options, more) {
  const result = await build(createProject(files), configFor(files, options, more));
  return { read: result.read, exported: require(`${result.dist}/main.js`) };
}

test.each([
  ['JSX in .jsx', { 'a.jsx': 'export const value = (<b />).type;' }, 'b'],
  ['JSX in .js', { 'a.js': 'export const value = (<b />).type;' }, 'b'],
  ['JSX in CommonJS', { 'a.js': 'module.exports = { value: (<b />).type };' }, 'b'],
  ['TSX', { 'a.tsx': 'const id = <T,>(x: T) => x; export const value = id(<b />).type;' }, 'b'],
  ['enums and casts', { 'a.ts': 'enum E { A = 4 } export const value = <number>E.A;' }, 4],
  ['a byte-order mark and CRLF', { 'a.ts': '\uFEFFconst a: 1 = 1;\r\nexport const value = a;' }, 1],
  [
    'imports without an extension, or with that of the output',
    {
      'a.ts': "import b from './b'; import c from './c.js'; export const value = b + c;",
      'b.tsx': 'export default 1 as number;',
      'c.ts': 'export default 2 as number;',
    },
    3,
  ],
  [
    'standard decorators',
    { 'a.ts': 'export let value; const d = (_, c) => { value = c.kind; }; class A { @d m() {} }' },
    'method',
  ],
  [
    "tsconfig.json's experimental decorators, through extends, comments and a byte-order mark",
    {
      'a.ts': 'export let value; const d = (_, key) => { value = key; }; class A { @d m() {} }',
      'tsconfig.json': '\uFEFF{\r\n // shared\r\n "extends": "./base.json",\r\n}',
      'base.json': tsconfig({ experimentalDecorators: true }),
    },
    'm',
  ],
  [
    'declared fields under a target before ES2022',
    {
      'a.ts': 'class A { x = 1 } class B extends A { x: number } export const value = new B().x;',
      'tsconfig.json': tsconfig({ target: 'ES2020' }),
    },
    1,
  ],
  [
    "tsconfig.json's JSX source",
    {
      'a.tsx': 'export const value = <b>x</b>;',
      'tsconfig.json': tsconfig({ jsxImportSource: 'tags' }),
      ...TAG_RUNTIME,
    },
    'b:x',
  ],
  [
    "tsconfig.json's classic JSX",
    {
      'a.tsx': 'const h = (tag: string) => tag; export const value = <b />;',
      'tsconfig.json': tsconfig({ jsx: 'react', jsxFactory: 'h' }),
    },
    'b',
  ],
])('compiles %s', async (_, files, value) => {
  expect((await compile(files)).exported.value).toBe(value);
});

test('takes the JSX source as an option', async () => {
  const files = { 'a.jsx': 'export const value = <b>x</b>;', ...TAG_RUNTIME };
  expect((await compile(files, { jsxImportSource: 'tags' })).exported.value).toBe('b:x');
});

test('lowers nothing, whatever the browserslist', async () => {
  const syntax = ['#x = 1', 'static{', 'a?.b ?? 1n', 'a ||= 2', 'for await', '/[a--b]/v'];
  const { read } = await compile({
    'a.ts': `export class A { #x = 1; static { A.y = /[a--b]/v; }
      async *m(a: any) { a ||= 2; for await (const b of a) yield a?.b ?? 1n; } }`,
    '.browserslistrc': 'ie 11',
  });
  for (const text of syntax) expect(read('main.js')).toContain(text);
});

test('keeps magic comments, and licences above types', async () => {
  const { read } = await compile({
    'a.ts': `/*! A licence */\ntype A = 1;\nexport default import(/* webpackChunkName: "named" */ './b');`,
    'b.ts': 'export default 12345;',
  });
  expect(read('named.js')).toContain('12345');
  expect(read('main.js')).toContain('/*! A licence */');
});

test('maps the output to the original line', async () => {
  const files = { 'a.ts': 'interface A {\n  a: 1;\n}\n\nexport const value: number = Math.PI;' };
  const { read } = await compile(files, {}, { devtool: 'source-map' });
  const lines = read('main.js').split('Math.PI')[0].split('\n');
  const position = { line: lines.length, column: lines.at(-1).length };
  expect(originalPositionFor(new TraceMap(read('main.js.map')), position)).toMatchObject({
    source: expect.stringMatching(/\/a\.ts$/),
    line: 5,
    column: 29,
  });
});

test.each([
  ['a syntax error', { 'a.ts': '\nconst a: = 1;' }, /a\.ts:2:/],
  [
    'a missing base config',
    { 'a.ts': '', 'tsconfig.json': '{"extends":"./gone"}' },
    /tsconfig.*gone/,
  ],
  [
    'a tsconfig.json in UTF-16',
    { 'a.ts': 'export const a = 1;', 'tsconfig.json': Buffer.from('\uFEFF{}', 'utf16le') },
    /tsconfig.json.*UTF-8/,
  ],
  ['a source in UTF-16', { 'a.ts': Buffer.from('\uFEFFlet a;', 'utf16le') }, /UTF-8/],
])('explains %s without a stack trace', async (_, files, message) => {
  const { errors } = await tryBuild(createProject(files), configFor(files));
  expect(errors).toEqual([expect.stringMatching(message)]);
  expect(errors[0]).not.toMatch(/^\s+at |Caused by/m);
});

test.each([
  [{ jsx: 'preact' }, 'scriptRule() has no option "jsx". It takes: jsxImportSource, refresh.'],
  [{ refresh: 'yes' }, 'must be a boolean, but is "yes"'],
  ['preact', 'scriptRule() takes an object'],
])('refuses the options %j', (options, message) => {
  expect(() => scriptRule(options)).toThrow(message);
});
