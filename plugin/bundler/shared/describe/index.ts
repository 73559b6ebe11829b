import type { AssetInfo, Compilation } from 'webpack';
import type { Output } from '../../../common/output';
import { toOutputFiles, type AssetRole, type OutputFiles } from '../../../common/output-files';
import { readAssets } from '../assets';
import { isRspack } from '../compat';
import type { WebpackRoute } from '../routes/types';
import { readPublicPath } from './entry-urls';
import { readEntryLoads, readRouteLoads } from './loads';

/** The compilation's output as it now stands. */
export function readOutput(compilation: Compilation, routes: WebpackRoute[]): Output {
  const { publicPath, scriptType, crossOriginLoading } = compilation.outputOptions;
  const files = readFiles(compilation);
  return {
    files,
    publicPath: readPublicPath(compilation),
    autoPublicPath: publicPath === 'auto',
    entries: readEntryLoads(compilation, files),
    routes: readRouteLoads(compilation, routes, files),
    moduleTags: scriptType === 'module',
    crossorigin: crossOriginLoading || undefined,
    stylesLikeScripts: isRspack(compilation.compiler),
  };
}

function readFiles(compilation: Compilation): OutputFiles {
  const assets = readAssets(compilation);
  // Rspack flags a hot update, but not its source map.
  const hot = assets.filter(({ info }) => info.hotModuleReplacement);
  const left = new Set(hot.flatMap(({ name, info }) => [name, info.related?.sourceMap].flat()));
  return toOutputFiles(
    assets
      .filter(({ name }) => !left.has(name))
      .map(({ name, source, info }) => ({
        name,
        role: info.h2split as AssetRole | undefined,
        hashes: hashesOf(info),
        mutable: info.immutable === false,
        module: info.javascriptModule,
        origin: info.sourceFilename,
        size: source.size(),
        content: () => source.buffer(),
      })),
  );
}

function hashesOf({ contenthash, chunkhash, modulehash, fullhash }: AssetInfo): string[] {
  return [contenthash, chunkhash, modulehash, fullhash].flatMap((hashes) => hashes || []);
}
