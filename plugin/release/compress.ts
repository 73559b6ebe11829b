import { isCompressible } from '../../manifest/media-types';
import { ENCODING_SUFFIXES, type Asset, type Encoding, type Manifest } from '../../manifest/types';
import type { Build } from '../common/build';
import { sha256, type OutputFile } from '../common/output-files';
import type { Description } from '../describe/types';
import { encode, ENCODINGS } from './encodings';
import { mapInParallel } from './parallel';
import type { PreviousRelease } from './previous';
import type { EncodedCopy } from './types';

/** The bytes that a current browser downloads for a file. */
export type TransferSizes = ReadonlyMap<string, number>;

/** Makes `.br` and `.gz` copies, and adds their sizes to the manifest. */
export async function compressFiles(
  build: Build,
  { files, manifest: { assets } }: Description,
  { compress, previous }: { compress: boolean; previous?: PreviousRelease },
): Promise<EncodedCopy[]> {
  const jobs = [...files.values()]
    .filter((file) => assets[file.name])
    // The largest file takes longest, so it starts first.
    .sort((a, b) => b.size - a.size)
    .flatMap((file) => ENCODINGS.map((encoding) => ({ file, encoding })));

  const copies = await mapInParallel(jobs, async ({ file, encoding }) => {
    const foreign = files.get(file.name + ENCODING_SUFFIXES[encoding]);
    if (foreign || !compress || !isCompressible(file.name)) return foreign;
    const deployed = previous?.intact.get(file.name);
    const known = deployed?.content.equals(file.content()) ? deployed.copies[encoding] : undefined;
    const content = known ?? (await encodeCached(build, file, assets[file.name]!, encoding));
    return content.length < file.size ? content : undefined;
  });

  return jobs.flatMap(({ file, encoding }, index) => {
    const copy = copies[index];
    if (!copy) return [];
    const isNew = Buffer.isBuffer(copy);
    (assets[file.name]!.encodings ??= {})[encoding] = isNew ? copy.length : copy.size;
    const name = file.name + ENCODING_SUFFIXES[encoding];
    return isNew ? { original: file, name, content: copy } : [];
  });
}

/** Sizes as if compression were on: where it is off, a proxy or a CDN does it. */
export async function measureTransfer(
  build: Build,
  files: OutputFile[],
  { assets }: Manifest,
): Promise<TransferSizes> {
  const sizes = await mapInParallel(files, async (file): Promise<[string, number]> => {
    const asset = assets[file.name]!;
    const br = asset.encodings?.br;
    if (br !== undefined || !isCompressible(file.name)) return [file.name, br ?? file.size];
    const { length } = await encodeCached(build, file, asset, 'br');
    return [file.name, Math.min(file.size, length)];
  });
  return new Map(sizes);
}

/** A file takes its predecessor's place in the cache, so that watch mode does not fill it. */
function encodeCached(
  build: Build,
  file: OutputFile,
  asset: Asset,
  encoding: Encoding,
): Promise<Buffer> {
  const content = file.content();
  return build
    .cache(encoding)
    .provide(asset.successors ?? file.name, asset.sha256 ?? sha256(content), () =>
      encode(content, encoding),
    );
}
