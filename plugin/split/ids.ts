import { createHash } from 'node:crypto';
import type { Chunk, Compilation, Module } from 'webpack';
import { packageFinder, stableNameOf } from './modules';
import { groupBy } from '../common/collections';
import type { PlannedFile } from './plan/graph';

export interface Namesake extends Pick<PlannedFile, 'kind' | 'bytes'> {
  module: Module;
}

const INITIAL_STEMS = { page: 'app', shared: 'shared', vendor: 'vendor' };
const GENERIC_NAMES = new Set(['', 'index', 'page', 'route', 'view', 'main']);
// Every visitor fetches the list of names, so files too small to look for go by a number.
const NOTABLE_BYTES = 20_000;

/**
 * Gives each chunk an id that is the same in the next build. `[name]` falls back on the id, so
 * files get readable names with no second table in the runtime.
 */
export function assignChunkIds(compilation: Compilation, namesakes: Map<Chunk, Namesake>): void {
  const packageOf = packageFinder(compilation);
  const subjectOf = (chunk: Chunk, { module, kind, bytes }: Namesake): string | undefined => {
    if (chunk.canBeInitial()) return INITIAL_STEMS[kind];
    if (kind === 'page') return stableNameOf(module, compilation);
    return kind === 'vendor' && bytes >= NOTABLE_BYTES ? packageOf(module) : undefined;
  };
  const wishes = [...namesakes]
    .filter(([chunk]) => compilation.chunks.has(chunk) && chunk.id === null && !chunk.name)
    .map(([chunk, namesake]) => ({
      chunk,
      isVendor: namesake.kind === 'vendor',
      name: stableNameOf(namesake.module, compilation),
      stem: stemOf(subjectOf(chunk, namesake) ?? ''),
    }));

  // File systems differ on whether case matters.
  const reserved = [...compilation.chunks].flatMap(({ name, id }) => [name, id]);
  const taken = new Set([...reserved, ...(compilation.usedChunkIds ?? [])].map(lowerCase));
  for (const tier of vendorFirst(wishes, (wish) => wish.isVendor)) {
    const rivals = groupBy(tier, ({ stem }) => stem);
    const numbered = tier.filter(({ stem }) => !stem || rivals.get(stem)!.length > 1);
    const range = rangeFor(taken.size + numbered.length, 1000);
    for (const { chunk, name, stem } of tier) {
      const isAlone = rivals.get(stem)!.length === 1;
      chunk.id = claim(taken, (attempt) => {
        const number = hashOf(name, attempt) % range;
        if (!stem) return number;
        return isAlone && attempt === 0 ? stem : `${stem}-${number}`;
      });
      chunk.ids = [chunk.id];
    }
  }
}

/** Like webpack's deterministic ids, but a module keeps its id whatever it concatenates. */
export function assignModuleIds(compilation: Compilation): void {
  const { chunkGraph } = compilation;
  const packageOf = packageFinder(compilation);
  const modules = [...compilation.modules];
  const entries = [...compilation.entrypoints.values()];
  const wishes = modules
    .filter((module) => module.needId && chunkGraph.getModuleId(module) === null)
    .filter((module) => chunkGraph.getNumberOfModuleChunks(module) > 0)
    .sort((a, b) => (a.identifier() < b.identifier() ? -1 : 1));

  const reserved = modules.flatMap((module) => chunkGraph.getModuleId(module) ?? []);
  const taken = new Set([...reserved, ...(compilation.usedModuleIds ?? [])].map(lowerCase));
  const assign = (tier: Module[], range: number): void => {
    for (const module of tier) {
      const name = stableNameOf(module, compilation);
      const id = claim(taken, (attempt) => hashOf(name, attempt) % range);
      chunkGraph.setModuleId(module, id);
    }
  };

  const vendor = new Set(wishes.filter((module) => packageOf(module) !== undefined));
  const isBase = (module: Module): boolean =>
    vendor.has(module) && entries.every((entry) => chunkGraph.isModuleInChunkGroup(module, entry));
  // The packages of every entry choose first, and get short ids, as all code refers to them. Any
  // denser, and webpack would write them as an array, in an order that compresses worse.
  const base = wishes.filter(isBase);
  assign(base, Math.max(1024, 2 ** Math.ceil(Math.log2(6 * (taken.size + base.length)))));

  const others = wishes.filter((module) => !isBase(module));
  for (const tier of vendorFirst(others, (module) => vendor.has(module))) {
    assign(tier, rangeFor(taken.size + tier.length, 10_000));
  }
}

/** Vendor code chooses first, so that no change to the app can take an id from it. */
function vendorFirst<T>(wishes: T[], isVendor: (wish: T) => boolean): T[][] {
  return [wishes.filter(isVendor), wishes.filter((wish) => !isVendor(wish))];
}

/** At most a tenth full, so that few names collide. */
function rangeFor(count: number, least: number): number {
  return Math.max(least, 10 ** Math.ceil(Math.log10(10 * count)));
}

function claim<T extends string | number>(taken: Set<string>, idFor: (attempt: number) => T): T {
  let attempt = 0;
  while (taken.has(String(idFor(attempt)))) attempt++;
  const id = idFor(attempt);
  taken.add(String(id));
  return id;
}

/** `./pages/About/index.tsx?x` becomes `about`. */
function stemOf(name: string): string | undefined {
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
