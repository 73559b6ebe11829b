import { closest } from 'fastest-levenshtein';
import { optionError } from '../../option-rules';
import { messages } from '../messages';
import type { TranspileOptions } from '../options';
import type { Targets } from '../targets';
import { MODULES_BY_BUILT_IN, STABLE, neededBy, preconditionsOf } from './catalog';

export interface Policy {
  /** Some target needs them, and the user has not excluded them. */
  allowed: Set<string>;
  added: string[];
}

export function policyFor(options: TranspileOptions, targets: Targets): Policy {
  const excluded = expand(options, 'excludePolyfills');
  const needed = options.polyfills === false ? [] : [...neededBy(targets)];
  return {
    allowed: new Set(needed.filter((name) => !excluded.includes(name))),
    added: expand(options, 'addPolyfills'),
  };
}

/** The core-js modules for code that uses these built-ins. */
export function selectPolyfills(usage: ReadonlySet<string>, { allowed, added }: Policy): string[] {
  const used = [...usage].flatMap((builtIn) =>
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
