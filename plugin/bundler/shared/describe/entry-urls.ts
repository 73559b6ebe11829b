import type { Chunk, Compilation, Entrypoint, Module } from 'webpack';
import { fileNameOf, type OutputFile, type OutputFiles } from '../../../common/output-files';
import { parsePublicPath, type PublicPath } from '../../../common/urls';
import { urlOptionsOf, workersStartedBy } from '../entries';
import { innerModulesOf } from '../inner-modules';
import { fileOfModule } from './asset-modules';

/** The build's public path, or an entry's own. */
export function readPublicPath(
  compilation: Compilation,
  publicPath: Compilation['outputOptions']['publicPath'] = compilation.outputOptions.publicPath ??
    'auto',
  baseUri?: string,
): PublicPath {
  return parsePublicPath(compilation.getPath(publicPath, {}), baseUri);
}

/**
 * The prefix of each file that an entry's runtime requests, where the entry has a `publicPath` or a
 * `baseUri` of its own. The base applies only to what goes through `new URL()`: assets and workers.
 */
export function readOwnPrefixes(
  compilation: Compilation,
  entrypoint: Entrypoint,
  files: OutputFiles,
): Map<OutputFile, string> {
  const runtime = entrypoint.getRuntimeChunk();
  // Entries that share a runtime share these too.
  const { publicPath, baseUri } = runtime ? urlOptionsOf(compilation, runtime) : {};
  const prefixes = new Map<OutputFile, string>();
  if (publicPath === undefined && baseUri === undefined) return prefixes;

  const plain = readPublicPath(compilation, publicPath).prefix;
  const based = readPublicPath(compilation, publicPath, baseUri).prefix;
  const place = (chunks: Iterable<Chunk>, prefix: string): void => {
    for (const asset of [...chunks].flatMap((chunk) => [...chunk.files])) {
      const file = files.get(fileNameOf(asset));
      if (file) prefixes.set(file, prefix);
    }
  };
  const own = entrypoint.getEntrypointChunk();
  // With `auto`, the runtime fetches from wherever the page fetched it.
  if (publicPath === 'auto') {
    place(own.getAllAsyncChunks(), readPublicPath(compilation).prefix);
    return prefixes;
  }
  place(own.getAllAsyncChunks(), plain);
  place(
    workersStartedBy(compilation, own.getAllReferencedChunks()).map((it) =>
      it.getEntrypointChunk(),
    ),
    based,
  );

  const fileOf = fileOfModule(compilation, files);
  const isUrl = (module: Module): boolean =>
    [...compilation.moduleGraph.getIncomingConnections(module)].some(
      ({ dependency }) => dependency?.category === 'url',
    );
  for (const chunk of own.getAllReferencedChunks()) {
    for (const module of compilation.chunkGraph.getChunkModules(chunk).flatMap(innerModulesOf)) {
      const file = module.type.startsWith('asset') && fileOf(module);
      if (file) prefixes.set(file, isUrl(module) ? based : plain);
    }
  }
  return prefixes;
}
