/**
 * How a browser shows that it has the feature behind a core-js module. Most modules are named after
 * a member, `es.array.find-last` after `findLast` of `Array`, and the test is that it exists.
 */
import { compileForBrowser } from '../../common/compile';

/** Modules that only mend corner cases of a member that every ES5 engine has. */
const PATCHES = new RegExp(
  '^(?:' +
    [
      'es.array.(concat|every|filter|for-each|index-of|is-array|join|last-index-of|map|push)',
      'es.array.(reduce|reduce-right|reverse|slice|some|species|splice|unscopables..*|unshift)',
      'es.date.(?!to-primitive).*|es.(un)?escape|es.parse-.*|es.error.to-string',
      'es.function.(bind|has-instance)|.*.to-string-tag(?<!symbol.*)',
      'es.number.(constructor|to-.*)|es.json.stringify|es.regexp.(exec|test|to-string)',
      'es.object.(create|define-propert.*|freeze|get-own-property-(descriptor|names))',
      'es.object.(get-prototype-of|is-.*|keys|prevent-extensions|proto|seal|to-string)',
      'es.string.(match|replace|search|split|substr|trim|anchor|big|blink|bold|fixed|font.*)',
      'es.string.(italics|link|small|strike|sub|sup)|es.typed-array.to-(locale-)?string',
      'es.async-iterator.async-dispose|web.dom-exception.stack|web.self|web.timers',
    ].join('|') +
    ')$',
);

/** Features that add to a member which was there before, so that only their behaviour tells. */
const EXPRESSIONS: Record<string, string> = {
  'es.symbol': 'typeof Symbol()=="symbol"',
  'es.error.cause': 'Error("",{cause:1}).cause',
  'es.aggregate-error.cause': 'AggregateError([],"",{cause:1}).cause',
  'es.array.iterator': '[].values().next',
  'es.array.sort': '"abcdefghijk".split("").sort(function(){return 0})[0]=="a"',
  'es.date.to-primitive': 'Date.prototype[Symbol.toPrimitive]',
  'es.function.name': 'Object.name',
  'es.iterator.dispose': 'Iterator.prototype[Symbol.dispose]',
  'es.json.parse': 'JSON.parse("1",function(k,v,c){return c})',
  'es.map': 'new Map([[1,1]]).keys().next().value',
  'es.set': 'new Set([1]).keys().next().value',
  'es.weak-map': 'new WeakMap([[self,1]]).has(self)',
  'es.regexp.constructor': 'RegExp("(?<a>.)","sy").exec("a").groups',
  'es.string.iterator': '""[Symbol.iterator]',
  'es.typed-array.iterator': 'Int8Array.prototype[Symbol.iterator]',
  'web.dom-collections.for-each': '!self.NodeList||NodeList.prototype.forEach',
  'web.dom-collections.iterator': '!self.NodeList||NodeList.prototype[Symbol.iterator]',
  'web.dom-exception.constructor': 'new DOMException',
  'web.url': 'new URL("a:b").searchParams',
  'web.url-search-params': 'new URLSearchParams({a:1}).has("a")',
  'web.url-search-params.has': '!new URLSearchParams("a=1").has("a",2)',
  'web.url-search-params.delete': '!new URLSearchParams("a=1").has("a",2)',
};

/** Names that are not the camel case of their part of the module's name. */
const SPELLINGS: Record<string, string> = {
  'at-alternative': 'at',
  'define-getter': '__defineGetter__',
  'define-setter': '__defineSetter__',
  'lookup-getter': '__lookupGetter__',
  'lookup-setter': '__lookupSetter__',
  'is-nan': 'isNaN',
  'is-raw-json': 'isRawJSON',
  'raw-json': 'rawJSON',
  'to-json': 'toJSON',
  'max-safe-integer': 'MAX_SAFE_INTEGER',
  'min-safe-integer': 'MIN_SAFE_INTEGER',
  epsilon: 'EPSILON',
  immediate: 'setImmediate',
  json: 'JSON',
  regexp: 'RegExp',
  'typed-array': 'Int8Array',
  url: 'URL',
  'url-search-params': 'URLSearchParams',
};

const GLOBAL_FUNCTIONS = /^es\.global-this$|^web\.[\w-]+$/;

export function memberOf(module: string): string {
  return spell(module.split('.')[2] ?? '');
}

/** Whether `featureTest` gives a test. */
export function isTestable(modules: string[]): boolean {
  return modules.some((name) => !PATCHES.test(name));
}

/** Source of an ES5 expression that is truthy where no feature is missing; it may also throw. */
export function featureTest(modules: string[]): string | undefined {
  const expressions = new Set<string>();
  const members: Record<string, Set<string>> = {};

  for (const module of modules.filter((name) => !PATCHES.test(name))) {
    const expression = EXPRESSIONS[module];
    if (expression) {
      expressions.add(`(${expression})`);
    } else {
      const [owner, member] = ownerAndMemberOf(module);
      (members[owner] ??= new Set()).add(member);
    }
  }

  const rows = Object.entries(members).map(([owner, names]) => [owner, ...names].join(' '));
  if (rows.length > 0) {
    const hasMembers = compileForBrowser('feature-test', 'hasMembers');
    expressions.add(`${JSON.stringify(rows)}.every(${hasMembers})`);
  }
  return [...expressions].join('&&') || undefined;
}

export function ownerAndMemberOf(module: string): [owner: string, member: string] {
  const [, first = '', second] = module.split('.');
  if (GLOBAL_FUNCTIONS.test(module)) return ['self', spell(first)];
  if (second === undefined || second === 'constructor') return ['self', capitalise(spell(first))];
  if (second.endsWith('-array') && first === 'typed-array')
    return ['self', capitalise(spell(second))];
  return [capitalise(spell(first)), spell(second)];
}

function spell(part: string): string {
  return SPELLINGS[part] ?? part.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

function capitalise(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
