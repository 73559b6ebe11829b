import type { Chunk, Compilation } from 'webpack';
import type { AppFacts, PageRuntime } from '../../../runtime/types';
import { hasAsyncChunks, isRspack } from '../compat';
import { entriesOfRuntime, mayBeInPage, optionsOf } from '../entries';
import type { WebpackRoute } from '../routes/types';
import { routesOfRuntime } from './route-files';

/** Nothing for a runtime that loads no chunks into a page. */
export function readPageRuntime(
  compilation: Compilation,
  runtime: Chunk,
  routes: WebpackRoute[],
  app: AppFacts,
): PageRuntime | undefined {
  const { output } = compilation.options;
  const entries = entriesOfRuntime(compilation, runtime).filter((entry) => entry.isInitial());
  const loading = entries[0] && (optionsOf(entries[0]).chunkLoading ?? output.chunkLoading);
  if ((loading !== 'jsonp' && loading !== 'import') || !hasAsyncChunks(runtime)) return undefined;
  return {
    routes: routesOfRuntime(compilation, runtime, routes),
    ownsPage: entries.some((entry) => mayBeInPage(compilation, entry)),
    isModule: loading === 'import',
    crossOrigin: output.crossOriginLoading ?? false,
    stylesLikeScripts: isRspack(compilation.compiler),
    otherRetries: otherRetriesOf(compilation, runtime),
    app,
  };
}

/** As webpack-retry-chunk-load-plugin reads its options. */
function otherRetriesOf({ options }: Compilation, runtime: Chunk): number {
  const plugin = options.plugins.find((it) => it && it.constructor.name === 'RetryChunkLoadPlugin');
  if (!plugin) return 0;
  const { maxRetries, chunks } = Object(Reflect.get(plugin, 'options'));
  return chunks && !chunks.includes(runtime.name) ? 0 : Math.max(Number(maxRetries) || 1, 1);
}
