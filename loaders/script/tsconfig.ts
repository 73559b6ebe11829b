import { readFileSync } from 'node:fs';
import { getTsconfig, type Cache, type TsConfigJson } from 'get-tsconfig';
import type { LoaderContext } from 'webpack';
import { userError } from '../../manifest/user-error';
import { notUtf8, unreadableTsconfig } from '../messages';

// Kept for one compilation only, so that watch mode sees an edit.
const caches = new WeakMap<object, Cache>();

/** The options of the nearest tsconfig.json, with those that it extends. */
export function readTsconfig(loader: LoaderContext<unknown>): TsConfigJson.CompilerOptions {
  const owner = loader._compilation ?? loader;
  const cache = caches.get(owner) ?? new Map();
  caches.set(owner, cache);

  try {
    const found = getTsconfig(loader.context, 'tsconfig.json', cache);
    if (!found) return {};
    loader.addDependency(found.path);
    // The parser forgives anything, and would find no options in such a file.
    if (readFileSync(found.path).includes(0)) throw new Error(notUtf8(found.path));
    return found.config.compilerOptions ?? {};
  } catch (error) {
    throw userError(unreadableTsconfig(loader.context, (error as Error).message));
  }
}
