import { createHash } from 'node:crypto';
import type { Chunk, Compilation, Module } from 'webpack';
import { packageFinder, stableNameOf } from './modules';
import { groupBy } from './plan/collections';

export interface Namesake {
  module: Module;
  kind: 'page' | 'shared' | 'vendor';
}

const INITIAL_STEMS = { page: 'app', shared: 'shared', vendor: 'vendor' };

/**
 * Gives each chunk a readable id that is the same in the next build. `[name]` falls back on the
 * id, so the runtime needs no second table for names.
 */
export function assignChunkIds(compilation: Compilation, namesakes: Map<Chunk, Namesake>): void {
  const packageOf = packageFinder(compilation);
  const taken = new Set([...compilation.chunks].flatMap((c) => [c.name, c.id]).map(fold));
  const wishes = [...namesakes]
    .filter(([chunk]) => compilation.chunks.has(chunk) && chunk.id === null && !chunk.name)
    .map(([chunk, { module, kind }]) => {
      const name = stableNameOf(module, compilation);
      const subject = chunk.canBeInitial() ? INITIAL_STEMS[kind] : undefined;
      const stem = stemOf(subject ?? (kind === 'vendor' ? packageOf(module)! : name));
      return { chunk, kind, name, stem };
    })
    // Vendor files choose first, so that a new page cannot rename one.
    .sort((a, b) => Number(b.kind === 'vendor') - Number(a.kind === 'vendor'));

  const rivals = groupBy(wishes, ({ stem, kind }) => `${kind === 'vendor'} ${stem}`);
  for (const { chunk, kind, name, stem } of wishes) {
    const isAlone = rivals.get(`${kind === 'vendor'} ${stem}`)!.length === 1;
    let id = isAlone ? stem : '';
    for (let salt = 0; !id || taken.has(id); salt++) {
      id = `${stem}-${(hashOf(name, salt) % 36 ** 2).toString(36)}`;
    }
    taken.add(id);
    chunk.id = id;
    chunk.ids = [id];
  }
}

/**
 * webpack's deterministic ids, but steadier: a module keeps its id when it takes in another by
 * concatenation, and no change to the app can displace the id of a vendor module.
 */
export function assignModuleIds(compilation: Compilation): void {
  const { chunkGraph } = compilation;
  const packageOf = packageFinder(compilation);
  const modules = [...compilation.modules];
  const taken = new Set([
    ...(compilation.usedModuleIds ?? []),
    ...modules.flatMap((module) => chunkGraph.getModuleId(module) ?? []),
  ]);
  const nameless = modules
    .filter((module) => module.needId && chunkGraph.getModuleId(module) === null)
    .filter((module) => chunkGraph.getNumberOfModuleChunks(module) > 0)
    .map((module) => ({ module, name: stableNameOf(module, compilation) }))
    .sort(
      (a, b) => compare(a.name, b.name) || compare(a.module.identifier(), b.module.identifier()),
    );

  const tiers = groupBy(nameless, ({ module }) => packageOf(module) !== undefined);
  for (const tier of [tiers.get(true) ?? [], tiers.get(false) ?? []]) {
    // At most 5% full, so that few names collide.
    const range = 10 ** Math.max(4, Math.ceil(Math.log10(20 * (taken.size + tier.length))));
    for (const { module, name } of tier) {
      let salt = 0;
      while (taken.has(hashOf(name, salt) % range)) salt++;
      const id = hashOf(name, salt) % range;
      taken.add(id);
      chunkGraph.setModuleId(module, id);
    }
  }
}

/** `./pages/About/index.tsx?x` becomes `about`. */
function stemOf(name: string): string {
  const parts = name.replace(/\?.*/s, '').split('/');
  const words = parts.map((part) => fold(part.replace(/\..*/s, '')).match(/[a-z0-9]+/g) ?? []);
  const telling = words.findLast((part) => part.length > 0 && part.join() !== 'index');
  return telling?.join('-').slice(0, 32) ?? 'chunk';
}

// File systems differ on whether case matters.
function fold(name: unknown): string {
  return String(name).toLowerCase();
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function hashOf(name: string, salt: number): number {
  return createHash('sha256').update(`${salt} ${name}`).digest().readUInt32BE();
}
