const vm = require('node:vm');
const { expectSyntax, runInRealm, scriptsOf } = require('./realm');
const { buildApp } = require('./setup');

// Each gives ['object', 9] for [4, 9, 2], and needs helpers to.
const RESULT = '[typeof list, Math.max(...list)]';
const JOB = `function (list) { return ${RESULT}; }`;
const CLASS = `{ #list; constructor(list) { this.#list = list; } static of(list) { return new this(list); }
  run() { const list = this.#list; return ${RESULT}; } }`;

/** Each module's default export is the text of a function. */
const WAYS = {
  toString: `function job(list) { return ${RESULT}; } export default job.toString();`,
  template: `const job = (list) => ${RESULT}; export default \`\${job}\`;`,
  plus: `export default '' + ${JOB};`,
  String: `export default String(${JOB});`,
  call: `export default Function.prototype.toString.call(${JOB});`,
  list: `const parts = [${JOB}]; export default parts.map((part) => part.toString()).join('');`,
  property: `const jobs = { max: ${JOB} }; export default String(jobs.max);`,
  async: `async function job(given) { const list = await given; return ${RESULT}; } export default String(job);`,
  asyncArrow: `export default String(async ([...list], none = 0) => (await none, ${RESULT}));`,
  generator: `function* job(list) { yield* ${RESULT}; } export default '(list) => [...(' + job + ')(list)]';`,
  hoisted: `export default String(function (given) {
    const { length, ...rest } = given, list = Object.values(rest);
    return ((parts, value) => value)\`a\${${RESULT}}\`; });`,
  classExpression: `class Job ${CLASS} export default \`(list) => (\${Job}).of(list).run()\`;`,
  classDeclaration: `class Job ${CLASS} self.Kept = Job;
    export default \`function (list) { \${Job}\nreturn new \${Job.name}(list).run(); }\`;`,
  subclass: `class Base ${CLASS} class Sub extends Base {} self.both = [Base, Sub];
    export default \`function (list) { \${Base};\${Sub}; return \${Sub.name}.of(list).run(); }\`;`,
  loop: `let text; for (const [, job] of Object.entries({ max: ${JOB} })) text = '' + job; export default text;`,
  arguments: `function textOf() { return String(arguments[0]); } export default textOf(${JOB});`,
  replacer: `export default JSON.parse(JSON.stringify([${JOB}], (key, value) => (key ? String(value) : value)))[0];`,
  define: `var modules = {}, text;
    function define(name, factory) { modules[name] = factory; if (name === 'index') text = '' + modules.worker; }
    define('worker', ${JOB}); define('index', function () {}); export default text;`,
  library: `import { textOf } from '../library.js'; export default textOf('', async ${JOB});`,
  commonJs: `import textOf from '../library.cjs'; export default textOf(${JOB});`,
  wrapper: `import { wrap } from '../wrapper.js'; export default wrap({ job: ${JOB} });`,
  instance: `import { Task } from '../library.js'; export default new Task(${JOB}).text();`,
  imported: `import { job } from '../jobs.js'; export default String(job);`,
  lazy: `export default import('../lazy-job.js').then(({ job }) => String(job));`,
};
const names = Object.keys(WAYS);
const FILES = {
  ...Object.fromEntries(names.map((name) => [`src/ways/${name}.js`, WAYS[name]])),
  'src/library.js': `export const textOf = (prefix, fn) => prefix + fn.toString();
    export class Task { constructor(fn) { this.fn = fn; } text() { return \`\${this.fn}\`; } }`,
  'src/library.cjs': 'module.exports = function (fn) { return String(fn); };',
  'src/wrapper.js': `import { textOf } from './library.js'; export function wrap({ job }) { return textOf('', job); }`,
  'src/jobs.js': `export const job = ${JOB};`,
  'src/lazy-job.js': `export async function job(list) { return ${RESULT}; }`,
  'src/all.js': `${names.map((name, i) => `import way${i} from './ways/${name}.js';`).join('\n')}
    export default Promise.all([${names.map((_, i) => `way${i}`)}]);`,
};
const ENTRY = `import texts from './all.js'; texts.then(done, fail);`;
const LAZY = `import('./all.js').then((all) => all.default).then(done, fail);`;

test.each([
  ['ie 11', 'the entry', { minimize: true }],
  ['ie 11', 'a lazy chunk', { minimize: true, concatenateModules: false }],
  ['ie 11', 'a lazy chunk', { minimize: false }],
  ['chrome 54', 'the entry', { minimize: true, concatenateModules: false }],
])('the text of a function runs elsewhere: %s, in %s, %j', async (targets, place, optimization) => {
  const built = await buildApp(
    { ...FILES, 'src/index.js': place === 'the entry' ? ENTRY : LAZY },
    { transpile: { targets, polyfills: false }, optimization },
  );
  expectSyntax(built, targets === 'ie 11' ? 5 : 2016);

  const outcomes = {};
  for (const [index, text] of (await runInRealm(built)).result.entries()) {
    const run = async () => JSON.stringify(await vm.runInNewContext(`(${text})([4, 9, 2])`));
    outcomes[names[index]] = await run().catch(String);
  }
  expect(outcomes).toEqual(Object.fromEntries(names.map((name) => [name, '["object",9]'])));
});

test('such a function still runs in place, and other code still shares its helpers', async () => {
  const ordinary = `import { each } from './each.js';
    export default each([[1]], (list) => { class A {} return [new A(), ...list].length; });`;
  const built = await buildApp(
    {
      'src/index.js': `class Job ${CLASS} class Sub extends Job {}
        async function job(a, b) { return [this.n, a, b]; }
        self.text = \`\${Job}\${job}\`;
        Promise.all([import('./a.js'), import('./b.js'), job.call({ n: 1 }, 2, 3)]).then(([a, b, own]) =>
          done([a.default, b.default, own, job.length, Sub.of([5]).run(), Object.keys(Job)]));`,
      'src/each.js': `export const each = (list, fn) => list.map((item) => fn(item) + '');`,
      'src/a.js': ordinary,
      'src/b.js': `${ordinary} self.b = 1;`,
    },
    { transpile: { targets: 'ie 11' }, optimization: { minimize: false } },
  );
  const { result } = await runInRealm(built, { es5: true });
  expect(result).toEqual([['2'], ['2'], [1, 2, 3], 2, ['object', 5], []]);
  const all = scriptsOf(built).map(built.read).join();
  // One for the class that becomes text, and one for all others.
  expect(all.match(/Cannot call a class as a function/g)).toHaveLength(2);
});
