import type { EntryFacts } from '../common/output';

/**
 * - `page`: what a page starts with.
 * - `companion`: loads beside the app's only page entry, as Angular's `polyfills` and `styles` do.
 * - `worker`: runs where there is no page.
 */
export type EntryRole = 'page' | 'companion' | 'worker';

const POLYFILLS = /^polyfills?$/i;
const COMPANION_NAME = /^(styles?|scripts|vendors?)$/i;

const WORKER_EVENT = '(message|connect|install|activate|fetch|push)';
const USES_WORKER_SCOPE = new RegExp(
  '\\b(importScripts|skipWaiting|__WB_MANIFEST|registerProcessor|registerPaint)\\b|' +
    `(?<![.\\w$])(self\\.)?(on${WORKER_EVENT}\\s*=|addEventListener\\(\\s*['"]${WORKER_EVENT}['"])`,
);
const USES_PAGE = /\b(document|window)\s*[.[]/;
const STARTS_WORKER = /(?:Worker|serviceWorker\.register|importScripts|addModule)\([^)]{1,500}/g;

/**
 * The role of each entry. `known` are those that a page or a route starts with; `code` gives the
 * build's scripts. An entry is a page unless something shows otherwise, as a server may render it.
 */
export function rolesOfEntries(
  entries: EntryFacts[],
  known: ReadonlySet<string>,
  code: () => string[],
): Map<string, EntryRole> {
  let workerCalls: string | undefined;
  const isStartedAsWorker = ({ scripts }: EntryFacts): boolean => {
    workerCalls ??= code()
      .flatMap((text) => text.match(STARTS_WORKER) ?? [])
      .join();
    const words = workerCalls.split(/['"`?]/);
    return scripts.some((name) => words.some((url) => `/${url}`.endsWith(`/${name}`)));
  };
  const isWorker = (entry: EntryFacts): boolean =>
    entry.targetsWorker ||
    (!isHome(entry.name) &&
      (hasWorkerCode(entry) || (entries.length > 1 && isStartedAsWorker(entry))));

  const workers = entries.filter((entry) => !known.has(entry.name) && isWorker(entry));
  const others = entries.filter((entry) => !workers.includes(entry));
  const pages = others.filter((entry) => known.has(entry.name) || !isCompanion(entry, others));
  const roleOf = (entry: EntryFacts): EntryRole => {
    if (workers.includes(entry)) return 'worker';
    // Among several pages, nothing says which of them wants the entry.
    return pages.length === 1 && !pages.includes(entry) ? 'companion' : 'page';
  };
  return new Map(entries.map((entry) => [entry.name, roleOf(entry)]));
}

/** Polyfills must run before any other entry. */
export function byLoadingOrder(a: { name: string }, b: { name: string }): number {
  return Number(POLYFILLS.test(b.name)) - Number(POLYFILLS.test(a.name));
}

export function isHome(entryName: string): boolean {
  return entryName === 'main' || entryName === 'index';
}

function hasWorkerCode({ sources }: EntryFacts): boolean {
  const texts = sources();
  return texts.some((it) => USES_WORKER_SCOPE.test(it)) && !texts.some((it) => USES_PAGE.test(it));
}

/** Each sign alone also fits some page: one with only a style sheet, or one at `/scripts`. */
function isCompanion(entry: EntryFacts, all: EntryFacts[]): boolean {
  const signs = [
    !entry.startsFromOwnScript,
    all.some((other) => other !== entry && other.runtime === entry.runtime),
    COMPANION_NAME.test(entry.name),
  ];
  return POLYFILLS.test(entry.name) || signs.filter(Boolean).length >= 2;
}
