import { createHash } from 'node:crypto';
import { groupBy } from '../common/collections';
import { packageFinder } from './packages';
import type { ArrangedFile, Module } from './types';

export type Id = string | number;

export interface NamelessFile extends Pick<ArrangedFile, 'kind' | 'bytes' | 'namedAfter'> {
  initial: boolean;
}

export interface IdScope {
  /** The folder of the app. */
  context: string;
  /** The ids and names that are in use already. */
  reserved: (Id | null | undefined)[];
}

const INITIAL_STEMS = { page: 'app', shared: 'shared', vendor: 'vendor' };
const GENERIC_NAMES = new Set(['', 'index', 'page', 'route', 'view', 'main']);
// Every visitor fetches the list of names, so files too small to look for go by a number.
const NOTABLE_BYTES = 20_000;

/**
 * Gives each chunk an id that is the same in the next build. `[name]` falls back on the id, so
 * files get readable names with no second table in the runtime.
 */
export function chooseChunkIds(files: NamelessFile[], { context, reserved }: IdScope): Id[] {
  const packageOf = packageFinder(context);
  const subjectOf = ({ namedAfter, kind, bytes, initial }: NamelessFile): string | undefined => {
    if (initial) return INITIAL_STEMS[kind];
    if (kind === 'page') return namedAfter.name;
    return kind === 'vendor' && bytes >= NOTABLE_BYTES ? packageOf(namedAfter) : undefined;
  };
  const stemmed = files.map((file, index) => ({
    file,
    index,
    stem: baseNameOf(subjectOf(file) ?? ''),
  }));

  const ids: Id[] = [];
  // File systems differ on whether case matters.
  const taken = new Set(reserved.map(lowerCase));
  for (const tier of vendorFirst(stemmed, ({ file }) => file.kind === 'vendor')) {
    const rivals = groupBy(tier, ({ stem }) => stem);
    const numbered = tier.filter(({ stem }) => !stem || rivals.get(stem)!.length > 1);
    const range = rangeFor(taken.size + numbered.length, 1000);
    for (const { file, index, stem } of tier) {
      const isAlone = rivals.get(stem)!.length === 1;
      ids[index] = claim(taken, (attempt) => {
        const number = hashOf(file.namedAfter.name, attempt) % range;
        if (!stem) return number;
        return isAlone && attempt === 0 ? stem : `${stem}-${number}`;
      });
    }
  }
  return ids;
}

/** Like webpack's deterministic ids, but a module keeps its id whatever it concatenates. */
export function chooseModuleIds(
  modules: Module[],
  isInEveryEntry: (module: Module) => boolean,
  { context, reserved }: IdScope,
): Map<Module, number> {
  const packageOf = packageFinder(context);
  const sorted = modules.toSorted((a, b) => (a.identifier < b.identifier ? -1 : 1));

  const ids = new Map<Module, number>();
  const taken = new Set(reserved.map(lowerCase));
  const assign = (tier: Module[], range: number): void => {
    for (const module of tier) {
      const { name } = module;
      const id = claim(taken, (attempt) => hashOf(name, attempt) % range);
      ids.set(module, id);
    }
  };

  const vendor = new Set(sorted.filter((module) => packageOf(module) !== undefined));
  const isBase = (module: Module): boolean => vendor.has(module) && isInEveryEntry(module);
  // The packages of every entry choose first, and get short ids, as all code refers to them. Any
  // denser, and webpack would write them as an array, in an order that compresses worse.
  const base = sorted.filter(isBase);
  assign(base, Math.max(1024, 2 ** Math.ceil(Math.log2(6 * (taken.size + base.length)))));

  const others = sorted.filter((module) => !isBase(module));
  for (const tier of vendorFirst(others, (module) => vendor.has(module))) {
    assign(tier, rangeFor(taken.size + tier.length, 10_000));
  }
  return ids;
}

/** Vendor code chooses first, so that no change to the app can take an id from it. */
function vendorFirst<T>(items: T[], isVendor: (item: T) => boolean): T[][] {
  return [items.filter(isVendor), items.filter((item) => !isVendor(item))];
}

/** At most a tenth full, so that few names collide. Each step up renames most files once. */
function rangeFor(count: number, least: number): number {
  return Math.max(least, 10 ** Math.ceil(Math.log10(10 * count)));
}

function claim<T extends Id>(taken: Set<string>, idFor: (attempt: number) => T): T {
  let attempt = 0;
  while (taken.has(String(idFor(attempt)))) attempt++;
  const id = idFor(attempt);
  taken.add(String(id));
  return id;
}

/** `./pages/About/index.tsx?x` becomes `about`. */
function baseNameOf(name: string): string | undefined {
  const parts = lowerCase(name).replace(/\?.*/s, '').split('/');
  const stems = parts.map((part) => (part.split('.')[0]!.match(/[a-z0-9]+/g) ?? []).join('-'));
  return stems.findLast((stem) => !GENERIC_NAMES.has(stem))?.slice(0, 32);
}

function lowerCase(name: unknown): string {
  return String(name).toLowerCase();
}

function hashOf(name: string, attempt: number): number {
  return createHash('sha256').update(`${attempt} ${name}`).digest().readUInt32BE();
}
