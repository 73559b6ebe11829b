const { scan } = require('../../../lib/plugin/transpile/lower/scan');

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
