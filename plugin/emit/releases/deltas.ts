import type { Compilation } from 'webpack';
import type { Asset, Manifest } from '../../../manifest/types';
import { PLUGIN_NAME } from '../../bundler/webpack/diagnostics';
import { emitBeside } from '../compress';
import type { OutputFiles } from '../files';
import { encodeDcz } from './dcz';

/** A delta takes about as long as brotli, so a larger file gets one against the last release only. */
const MAX_SIZE_FOR_OLDER_RELEASES = 1e6;

/** An earlier file that returning visitors may hold. */
export interface Predecessor {
  asset: Asset;
  content: Buffer;
  age: number;
}

/** Adds a `dcz` file for each predecessor of a script or style, where that beats brotli. */
export async function emitDeltas(
  compilation: Compilation,
  files: OutputFiles,
  { assets }: Manifest,
  predecessors: Predecessor[],
): Promise<void> {
  const cache = compilation.getCache(`${PLUGIN_NAME}|dcz`);
  const heirs = new Map(Object.entries(assets).map(([name, asset]) => [asset.successors, name]));

  for (const predecessor of predecessors.toSorted((a, b) => a.age - b.age)) {
    const { successors, sha256: dictionary } = predecessor.asset;
    const file = successors && files.get(heirs.get(successors) ?? '');
    if (!file || !dictionary) continue;
    const asset = assets[file.name]!;
    if (asset.deltas && file.size > MAX_SIZE_FOR_OLDER_RELEASES) continue;
    if (asset.deltas?.some((delta) => delta.dictionary === dictionary)) continue;

    const content = await cache.providePromise(`${successors}|${dictionary}`, asset.sha256!, () =>
      encodeDcz(file.content(), predecessor.content),
    );
    if (content.length >= (asset.encodings?.br ?? file.size)) continue;

    const name = `${file.name}.${Buffer.from(dictionary, 'base64').toString('hex', 0, 6)}.dcz`;
    emitBeside(compilation, file, name, content);
    (asset.deltas ??= []).push({ file: name, dictionary, size: content.length });
  }
}
