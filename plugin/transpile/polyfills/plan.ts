import { filesOfRuntime, type LoweredFile } from '../lower/lower-files';
import type { Bundle, ChunkId } from '../types';
import { selectPolyfills, type Policy } from './select';

/** A runtime, and the polyfills that its code needs. */
export interface PolyfillNeed {
  /** The file that holds the runtime. */
  file: LoweredFile;
  chunk: ChunkId;
  modules: string[];
  canWait: boolean;
  /** It has an entry that is no worker. */
  isInPage: boolean;
}

export function findNeeds(bundle: Bundle, files: LoweredFile[], policy: Policy): PolyfillNeed[] {
  const pageEntries = new Set(bundle.entries.values());
  return files.flatMap((file) => {
    const { runtime, chunk } = file;
    if (!runtime || !chunk) return [];
    const usage = new Set(filesOfRuntime(runtime, files).flatMap((other) => [...other.usage]));
    const imported = runtime.entries.map(({ chunks }) => coreJsIn(bundle, chunks));
    return {
      file,
      chunk: chunk.id,
      modules: selectPolyfills(usage, policy).filter(
        (name) => !imported.every((names) => names.has(name)),
      ),
      canWait: runtime.canWait,
      isInPage: runtime.entries.some((entry) => pageEntries.has(entry)),
    };
  });
}

/** The core-js modules that the app imports itself. */
function coreJsIn(bundle: Bundle, chunks: ChunkId[]): Set<string | undefined> {
  const paths = chunks.flatMap((chunk) => bundle.modulePathsOf(chunk));
  return new Set(paths.map((path) => /[\\/]core-js[\\/]modules[\\/](.+)\.js$/.exec(path)?.[1]));
}
