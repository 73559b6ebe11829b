import type { Chunk, Compilation, Entrypoint } from 'webpack';
import { entriesOfRuntime } from '../../bundler/webpack/entries';
import { canWait } from '../../bundler/webpack/wrap-startup';
import { filesOfRuntime, type LoweredFile } from '../lower/lower-files';
import { selectPolyfills, type Policy } from './select';

/** A runtime, and the polyfills that its code needs. */
export interface Need {
  runtime: LoweredFile & { chunk: Chunk };
  modules: string[];
  entries: Entrypoint[];
  /** Its code can wait for a file. Otherwise the runtime's own file must hold the polyfills. */
  canWait: boolean;
}

export function findNeeds(compilation: Compilation, files: LoweredFile[], policy: Policy): Need[] {
  const runtimes = files.filter((file): file is Need['runtime'] =>
    Boolean(file.chunk?.hasRuntime()),
  );
  return runtimes.map((runtime) => {
    const entries = entriesOfRuntime(compilation, runtime.chunk);
    const usage = new Set(filesOfRuntime(runtime.chunk, files).flatMap((file) => [...file.usage]));
    const imported = entries.map(({ chunks }) => coreJsIn(compilation, chunks));
    return {
      runtime,
      modules: selectPolyfills(usage, policy).filter(
        (name) => !imported.every((names) => names.has(name)),
      ),
      entries,
      canWait: canWait(compilation, runtime.chunk),
    };
  });
}

/** The core-js modules that the app imports itself. */
function coreJsIn({ chunkGraph }: Compilation, chunks: Chunk[]): Set<string | undefined> {
  const paths = chunks
    .flatMap((chunk) => chunkGraph.getChunkModules(chunk))
    .map((module) => module.nameForCondition());
  return new Set(
    paths.map((path) => /[\\/]core-js[\\/]modules[\\/](.+)\.js$/.exec(path ?? '')?.[1]),
  );
}
