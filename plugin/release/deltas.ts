import type { Asset } from '../../manifest/types';
import type { Build } from '../common/build';
import type { Description } from '../describe/types';
import { encodeDcz } from './dcz';
import type { EncodedCopy } from './types';

/** A delta takes about as long as brotli, so a larger file gets one against the last release only. */
const MAX_SIZE_FOR_OLDER_RELEASES = 1e6;

/** An earlier file that returning visitors may hold. */
export interface Predecessor {
  asset: Asset;
  content: Buffer;
  age: number;
}

/** Makes a `dcz` file for each predecessor of a script or style, where that beats brotli. */
export async function encodeDeltas(
  build: Build,
  { files, manifest: { assets } }: Description,
  predecessors: Predecessor[],
): Promise<EncodedCopy[]> {
  const cache = build.cache('dcz');
  const deltas: EncodedCopy[] = [];
  const namesByPattern = new Map(
    Object.entries(assets).map(([name, asset]) => [asset.successors, name]),
  );

  for (const predecessor of predecessors.toSorted((a, b) => a.age - b.age)) {
    const { successors, sha256: dictionary } = predecessor.asset;
    const file = successors && files.get(namesByPattern.get(successors) ?? '');
    if (!file || !dictionary) continue;
    const asset = assets[file.name]!;
    if (asset.deltas && file.size > MAX_SIZE_FOR_OLDER_RELEASES) continue;
    if (asset.deltas?.some((delta) => delta.dictionary === dictionary)) continue;

    const content = await cache.provide(`${successors}|${dictionary}`, asset.sha256!, () =>
      encodeDcz(file.content(), predecessor.content),
    );
    if (content.length >= (asset.encodings?.br ?? file.size)) continue;

    const name = `${file.name}.${Buffer.from(dictionary, 'base64').toString('hex', 0, 6)}.dcz`;
    deltas.push({ original: file, name, content });
    (asset.deltas ??= []).push({ file: name, dictionary, size: content.length });
  }
  return deltas;
}
