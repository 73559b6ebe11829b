import type { Asset, Compilation, sources } from 'webpack';
import type { FileMinifier } from '../../../minify/types';
import { buildOf } from '../build';
import { PLUGIN_NAME } from '../diagnostics';

interface MinifiedAsset {
  source: sources.Source;
  licences?: sources.Source;
}

export async function minifyAsset(
  compilation: Compilation,
  asset: Asset,
  minifier: FileMinifier,
): Promise<void> {
  const { name, source, info } = asset;
  // A child compiler's files come by again in its parent.
  if (info.minimized || info.h2splitUnminifiable) return;
  const cache = compilation.getCache(`${PLUGIN_NAME}|minify`);
  const etag = cache.mergeEtags(cache.getLazyHashedEtag(source), minifier.fingerprint);
  const { licenceFile } = minifier;
  try {
    const output = await cache.providePromise(name, etag, () =>
      minify(compilation, asset, minifier),
    );
    compilation.updateAsset(name, output.source, {
      minimized: true,
      ...(output.licences && { related: { license: licenceFile } }),
    });
    if (output.licences)
      compilation.emitAsset(licenceFile, output.licences, { extractedComments: true });
  } catch (error) {
    minifier.reportFailure(error, buildOf(compilation).log);
    compilation.updateAsset(name, (same) => same, { h2splitUnminifiable: true });
  }
}

async function minify(
  { compiler }: Compilation,
  { name, source, info }: Asset,
  minifier: FileMinifier,
): Promise<MinifiedAsset> {
  const { ConcatSource, RawSource, SourceMapSource } = compiler.webpack.sources;
  const { source: content, map: inputMap } = source.sourceAndMap();
  const { code, map, licences } = await minifier.minify({
    content,
    isModule: info.javascriptModule,
    sourceMap: Boolean(inputMap),
  });

  // Composed here and now. A map without columns keeps the first mapping of each line, and would
  // otherwise be lost whenever the one minified line starts with code that has no source.
  const fullMap =
    map &&
    inputMap &&
    new SourceMapSource(
      code,
      name,
      { ...JSON.parse(map), sources: [name] },
      content.toString(),
      inputMap,
      true,
    ).map();
  const output = fullMap ? new SourceMapSource(code, name, fullMap) : new RawSource(code);
  if (!licences) return { source: output };
  return {
    source: new ConcatSource(...[licences.before, output, licences.after].filter(Boolean)),
    licences: new RawSource(licences.text),
  };
}
