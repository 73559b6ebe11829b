import { createHash } from 'node:crypto';
import path from 'node:path';

/** Only what stays the same from release to release, since every chunk holds the result. */
export interface BuildIdentity {
  /** The bundler's own name for the global, which it takes from the package. */
  defaultGlobal: string;
  context: string;
  configName?: string;
  firstEntry?: { name: string; request?: string };
  publicPath?: string;
}

/** By default, all builds of a package hand their chunks to each other's runtimes. */
export function nameChunkGlobal(build: BuildIdentity): string {
  const { defaultGlobal, context, configName, firstEntry, publicPath = false } = build;
  const file = path.relative(context, path.resolve(context, firstEntry?.request ?? ''));
  const facts = [defaultGlobal, configName, firstEntry?.name, file.split(path.sep), publicPath];
  const hash = createHash('sha256').update(JSON.stringify(facts)).digest('hex');
  return `webpackChunk_${hash.slice(0, 6)}`;
}
