import { closest } from 'fastest-levenshtein';
import type { TranspileOptions } from '../../options';
import { optionError } from '../../options/errors';
import { messages } from '../messages';
import type { Targets } from '../targets';
import {
  MODULES_BY_BUILT_IN,
  OPTIONAL_ITERATION,
  STABLE,
  missingEverywhere,
  neededBy,
  preconditionsOf,
} from '../built-ins/catalog';

export interface Policy {
  /** Some target needs them, and the user has not excluded them. */
  allowed: Set<string>;
  /** The same, but every browser needs them, so they are not behind the feature test. */
  universal: Set<string>;
  added: string[];
}

const COLLECTIONS = ['Map', 'Set', 'URLSearchParams', '.entries', '.keys', '.values', '.matchAll'];

export function policyFor(options: TranspileOptions, targets: Targets): Policy {
  const excluded = expand(options, 'excludePolyfills');
  const isWanted = (name: string): boolean =>
    options.polyfills !== false && !excluded.includes(name);
  const everywhere = missingEverywhere();
  return {
    allowed: new Set(
      [...neededBy(targets)].filter((name) => isWanted(name) && !everywhere.has(name)),
    ),
    // Whatever the targets: IE has setImmediate, but current browsers come to its pages too.
    universal: new Set([...everywhere].filter(isWanted)),
    added: expand(options, 'addPolyfills'),
  };
}

/** The core-js modules for code that uses these built-ins. */
export function selectPolyfills(usage: ReadonlySet<string>, { allowed, added }: Policy): string[] {
  // Compiled loops do without symbols for arrays, but not for a polyfilled collection.
  const iterates = usage.has(OPTIONAL_ITERATION) && COLLECTIONS.some((name) => usage.has(name));
  const used = [...usage, ...(iterates ? ['Symbol', 'Symbol.iterator'] : [])].flatMap((builtIn) =>
    (MODULES_BY_BUILT_IN.get(builtIn) ?? []).filter(
      (name) =>
        preconditionsOf(name)?.some((other) => usage.has(other) || builtIn.endsWith(other)) ?? true,
    ),
  );
  return inRunningOrder([...used, ...added]).filter((name) => allowed.has(name));
}

export function inRunningOrder(names: string[]): string[] {
  const wanted = new Set(names);
  return STABLE.filter((name) => wanted.has(name));
}

function expand(options: TranspileOptions, option: 'addPolyfills' | 'excludePolyfills'): string[] {
  return (options[option] ?? []).flatMap((given) => {
    const names = STABLE.filter((name) => name === given || name.startsWith(`${given}.`));
    if (names.length > 0) return names;
    throw optionError(messages.unknownPolyfill(option, given, closest(given, STABLE)));
  });
}
