/** Generates programs of several modules, from every syntax that gets lowered. */
const fc = require('fast-check');

// Each turns two expressions into one. Names repeat on purpose, and some look like Babel's own.
const EXPRESSIONS = [
  (a, b) => `(${a} + ${b}) % 97`,
  (a, b) => `(${a} % 5) ** (${b} % 3)`,
  (a, b) => `({ x: { y: ${a} } }).x?.y ?? ${b}`,
  (a, b) => `({}).x?.(...[${a}]) ?? ${b}`,
  (a, b) => `((x, y = ${b}, ...z) => x + y + z.length)(${a})`,
  (a, b) => `(({ x, ...rest }) => x + rest.y)({ ...{ x: ${a} }, ['y']: ${b} })`,
  (a, b) => `(([x, , ...y]) => x + y[0])([${a}, 0, ${b}])`,
  (a, b) => `\`\${${a}}-\${${b}}\`.length`,
  (a, b) => `((s, ...v) => s.raw[0].length + v[1])\`\\n\${${a}}\${${b}}\``,
  (a, b) => `Math.max(...new Set([${a}, ${b}]),)`,
  (a, b) => `[${a}, ${b}].at(-1) + 1_0 + 0b11 + '\\u{1F600}'.length`,
  (a, b) => `Number(/(?<n>\\d+)./su.exec(${a} + '\\n').groups.n) + ${b}`,
  (a, b) =>
    `new (class { #x = ${a}; static y = 2; #m() { return this.#x; } get z() { return #x in this ? this.#m() : 0; } })().z + ${b}`,
  (a, b) => `({ __proto__: { m: () => ${a} }, m() { return super.m() + 1; } }).m() + ${b}`,
  (a, b) => `(typeof Symbol() === 'symbol' ? ${a} : ${b})`,
  (a, b) => `[...(function* () { yield ${a}; yield* [${b}]; })()].reduce((x, y) => x + y)`,
  (a, b) => `Object.values(Object.fromEntries([['a', ${a}], ['b', ${b}]]))[1]`,
  (a, b) => `(function (x) { { let x; x ??= ${a}; } return x; })(${b})`,
  (a, b) =>
    `(function () { var f = async function () { return f; }; var g = f; return ${a} + (g ? 1 : ${b}); })()`,
  (a, b) => `(function () { return (() => this.x + arguments[0])(); }).call({ x: ${a} }, ${b})`,
];

// Each adds to `total`.
const STATEMENTS = [
  (e) => `total += ${e};`,
  (e) => `{ const _ref = ${e}, { _total = 1 } = {}; total += _ref + _total; }`,
  (e) => `{ const o = { n: 0 }; o.n ||= ${e}; o.n &&= o.n + 1; total += o.n; }`,
  (e) =>
    `{ const fs = []; for (let i = 0; i < 3; i++) fs.push(() => i + ${e}); for (const f of fs) total += f(); }`,
  (e) =>
    `outer: for (const [k, v] of new Map([[1, ${e}], [2, 3]])) { for (const c of 'ab') { if (k > 1) break outer; total += v + c.length; } }`,
  (e) => `try { throw new Error(${e}); } catch { total += 1; } finally { total += 2; }`,
  (e) =>
    `{ class A { static n = ${e}; static { A.n += 1; } m() { return A.n; } } class B extends A { f = () => super.m(); } total += new B().f(); }`,
  (e) =>
    `{ class Failure extends Error { code = ${e}; } const f = new Failure(); total += f instanceof Failure ? f.code : -1; }`,
  (e) => `total += await (async () => (await Promise.all([${e}]))[0])();`,
  (e) => `for await (const x of (async function* () { yield ${e}; })()) total += x;`,
  (e) => `{ function F() { this.n = new.target === F ? ${e} : 0; } total += new F().n; }`,
  (e) =>
    `switch (total % 2) { case 0: { let x = ${e}; total += x; break; } default: { let x = 5; total += x; } }`,
];

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('seed', '1', '7', '12'),
    fc
      .tuple(fc.constantFrom(...EXPRESSIONS), tie('expression'), tie('expression'))
      .map(([make, a, b]) => `(${make(a, b)})`),
  ),
}));
const statement = fc.tuple(fc.constantFrom(...STATEMENTS), expression).map(([make, e]) => make(e));

const moduleShape = fc.record({
  format: fc.constantFrom('static', 'static', 'lazy', 'commonjs', 'awaiting'),
  importer: fc.nat(),
  top: expression,
  body: fc.array(statement, { minLength: 2, maxLength: 4 }),
});

/** Module 0 is the root; each other one is imported by an earlier one. */
function filesOf(shapes) {
  const importerOf = (index) => {
    const candidates = shapes
      .slice(0, index)
      .flatMap(({ format }, i) => (format === 'commonjs' ? [] : i));
    return candidates[shapes[index].importer % candidates.length] ?? -1;
  };
  const usesOf = (importer) => {
    const indexes = shapes.flatMap((_, index) => (importerOf(index) === importer ? index : []));
    const isLazy = (index) => shapes[index].format === 'lazy';
    return {
      imports: indexes
        .filter((i) => !isLazy(i))
        .map((i) => `import { run as run${i} } from './m${i}.js';`)
        .join('\n'),
      calls: indexes
        .map((i) =>
          isLazy(i) ? `await (await import('./m${i}.js')).run(${i})` : `await run${i}(${i})`,
        )
        .join(', '),
    };
  };

  const modules = shapes.map(({ format, top, body }, index) => {
    const { imports, calls } = usesOf(index);
    const code = `${imports}
      const seed = ${format === 'awaiting' ? 'await ' : ''}${index};
      const count = async (n) => (n ? (await count(n - 1)) + 1 : 0);
      const Self = class { static one = 1; two() { return Self.one + 1; } };
      const start = ${top} + new Self().two();
      async function run(seed) {
        let total = start + (await count(2));
        ${body.join('\n')}
        return [total, ${calls}];
      }
      ${format === 'commonjs' ? 'exports.run = run;' : 'export { run };'}`;
    return [`src/m${index}.js`, code];
  });
  const { imports, calls } = usesOf(-1);
  return {
    ...Object.fromEntries(modules),
    'src/index.js': `${imports}\n(async () => [${calls}])().then(done, fail);`,
  };
}

const program = fc.array(moduleShape, { minLength: 3, maxLength: 6 }).map(filesOf);

/** One program that holds every syntax at least once. */
const EVERYTHING = filesOf(
  ['static', 'lazy', 'commonjs', 'awaiting'].map((format, index, { length }) => ({
    format,
    importer: 0,
    top: EXPRESSIONS[index + 10]('seed', '2'),
    body: [
      ...STATEMENTS.map((make) => make('seed')),
      ...EXPRESSIONS.map((make) => `total += ${make('seed', '2')};`),
    ].filter((_, i) => i % length === index),
  })),
);

module.exports = { EVERYTHING, program };
