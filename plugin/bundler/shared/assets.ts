import type { Asset, Compilation, sources } from 'webpack';

/** All that webpack asks of an asset, and all that some plugins give. */
interface SourceLike {
  source: () => string | Uint8Array | ArrayBuffer;
  map?: sources.Source['map'];
}

/** Use in place of `compilation.getAssets()`: every source here has all the methods of its type. */
export function readAssets(compilation: Compilation): Asset[] {
  return compilation.getAssets().map((asset) => withFullSource(compilation, asset));
}

/** Use in place of `compilation.getAsset()`. */
export function readAsset(compilation: Compilation, name: string): Asset | undefined {
  const asset = compilation.getAsset(name);
  return asset && withFullSource(compilation, asset);
}

/** The compilation keeps the plugin's own object, which that plugin may yet fill or look for. */
function withFullSource({ compiler }: Compilation, asset: Asset): Asset {
  // Rspack makes its own, and copies a file's bytes whenever `source` is read.
  if (Object.getOwnPropertyDescriptor(asset, 'source')?.get) return asset;
  const { RawSource, SourceMapSource } = compiler.webpack.sources;
  const methods = ['buffer', 'size', 'map', 'sourceAndMap', 'updateHash'] as const;
  if (methods.every((method) => typeof asset.source[method] === 'function')) return asset;

  const given: SourceLike = asset.source;
  const value = given.source();
  const content = typeof value === 'string' ? value : Buffer.from(value as Uint8Array);
  const map = given.map?.();
  const source = map ? new SourceMapSource(content, asset.name, map) : new RawSource(content);
  return { ...asset, source };
}
