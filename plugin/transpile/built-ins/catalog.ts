/** What Babel and core-js know: which modules a built-in needs, and which engines need them. */
import { dirname, join } from 'node:path';
import compat from 'core-js-compat/compat';
import type { Targets } from '../targets';
import { isTestable, memberOf } from './feature-tests';

type Table = Record<string, { global: string[] }>;
interface Definitions {
  BuiltIns: Table;
  StaticProperties: Record<string, Table>;
  InstanceProperties: Table;
  CommonIterators: string[];
}

// The package exports only its Babel plugin, so its version is pinned for the sake of this file.
const BABEL_PLUGIN = dirname(require.resolve('babel-plugin-polyfill-corejs3/package.json'));
// eslint-disable-next-line @typescript-eslint/no-require-imports
const definitions: Definitions = require(join(BABEL_PLUGIN, 'lib/built-in-definitions.js'));

/** Stands for for-of, spread and array patterns. */
export const ITERATION = '...';
/** Stands for `Symbol.iterator` behind a feature check, as in code that was compiled to ES5. */
export const OPTIONAL_ITERATION = '...?';
export const GENERATOR = 'function*';

/** Every stable module, in the order in which they must run. */
export const STABLE: string[] = compat({ modules: 'core-js/stable' }).list;

/** The modules behind a global (`Set`), a static (`Object.hasOwn`) or a property (`.at`). */
export const MODULES_BY_BUILT_IN = new Map<string, string[]>([
  [ITERATION, definitions.CommonIterators],
  ...entriesOf(definitions.BuiltIns, ''),
  ...entriesOf(definitions.InstanceProperties, '.'),
  ...Object.entries(definitions.StaticProperties).flatMap(([owner, table]) =>
    entriesOf(table, `${owner}.`),
  ),
]);

const OF_A_COLLECTION =
  /^(es\.(set|map|weak-map|uint8-array|array-buffer|typed-array)|web\.url-search-params)\./;
const PART_OF_ITS_CLASS = /-array$|\.(constructor|iterator|to-string|to-locale-string)$/;
const ITERATOR_SOURCES = [
  '.entries',
  '.keys',
  '.values',
  '.matchAll',
  'Iterator',
  'Symbol.iterator',
  GENERATOR,
];

/**
 * Babel adds every method of `Set` for a mention of the class, and iterator helpers for any `.map`.
 * Such a module can matter only if the code also uses one of these.
 */
export function preconditionsOf(module: string): string[] | undefined {
  if (module.startsWith('es.iterator.')) return ITERATOR_SOURCES;
  if (module.endsWith('error.cause')) return ['.cause'];
  if (module === 'es.json.parse') return ['.source'];
  const isMethod = OF_A_COLLECTION.test(module) && !PART_OF_ITS_CLASS.test(module);
  return isMethod ? [`.${memberOf(module)}`] : undefined;
}

export function neededBy({ versions }: Targets): Set<string> {
  return new Set(compat({ modules: 'core-js/stable', targets: versions }).list);
}

// Current browsers have these. core-js lists them as lacking for the sake of corner cases.
const IMPERFECT = ['es.array.from-async', 'web.structured-clone'];

/** The modules for features that no current browser has. */
export function missingEverywhere(): Set<string> {
  const [first = [], ...others] = ['chrome', 'firefox', 'safari'].map(
    (name) => compat({ modules: 'core-js/stable', targets: `last 1 ${name} version` }).list,
  );
  return new Set(
    first
      .filter((name) => others.every((list) => list.includes(name)))
      .filter((name) => isTestable([name]) && !IMPERFECT.includes(name)),
  );
}

function entriesOf(table: Table, prefix: string): [string, string[]][] {
  return Object.entries(table).map(([key, { global }]) => [
    prefix + key,
    // Babel's table still lists some finished proposals under their old names.
    global.map((name) => name.replace(/^esnext\./, 'es.')),
  ]);
}
