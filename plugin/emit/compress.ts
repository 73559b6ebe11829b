import type { Compilation } from 'webpack';
import { ENCODING_SUFFIXES, type Asset, type Encoding, type Manifest } from '../../manifest/types';
import { PLUGIN_NAME } from '../bundler/webpack/diagnostics';
import { encode, ENCODINGS, isCompressible } from './encodings';
import { sha256, type OutputFile, type OutputFiles } from './files';
import { mapInParallel } from './parallel';
import type { Previous } from './releases/previous';

/** The bytes that a current browser downloads for a file. */
export type TransferSizes = ReadonlyMap<string, number>;

/** Adds `.br` and `.gz` copies to the compilation, and their sizes to the manifest. */
export async function compressFiles(
  compilation: Compilation,
  files: OutputFiles,
  { assets }: Manifest,
  { compress, previous }: { compress: boolean; previous?: Previous },
): Promise<void> {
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
    const content = known ?? (await encodeCached(compilation, file, assets[file.name]!, encoding));
    return content.length < file.size ? content : undefined;
  });

  jobs.forEach(({ file, encoding }, index) => {
    const copy = copies[index];
    if (!copy) return;
    const isNew = Buffer.isBuffer(copy);
    if (isNew) emitBeside(compilation, file, file.name + ENCODING_SUFFIXES[encoding], copy);
    (assets[file.name]!.encodings ??= {})[encoding] = isNew ? copy.length : copy.size;
  });
}

/** Sizes as if compression were on: where it is off, a proxy or a CDN does it. */
export async function measureTransfer(
  compilation: Compilation,
  files: OutputFile[],
  { assets }: Manifest,
): Promise<TransferSizes> {
  const sizes = await mapInParallel(files, async (file): Promise<[string, number]> => {
    const asset = assets[file.name]!;
    const br = asset.encodings?.br;
    if (br !== undefined || !isCompressible(file.name)) return [file.name, br ?? file.size];
    const { length } = await encodeCached(compilation, file, asset, 'br');
    return [file.name, Math.min(file.size, length)];
  });
  return new Map(sizes);
}

/** Adds an encoding of `file`, which webpack's stats then fold into that file's line. */
export function emitBeside(
  compilation: Compilation,
  file: OutputFile,
  name: string,
  content: Buffer,
): void {
  const { RawSource } = compilation.compiler.webpack.sources;
  // The flags keep minifiers and other compressors, which watch for late assets, away from it.
  compilation.emitAsset(name, new RawSource(content), { minimized: true, compressed: true });
  compilation.updateAsset(
    file.assetName,
    (source) => source,
    (info = {}) => {
      const compressed = [info.related?.compressed ?? [], name].flat();
      return { ...info, related: { ...info.related, compressed } };
    },
  );
}

/** A file takes its predecessor's place in the cache, so that watch mode does not fill it. */
function encodeCached(
  compilation: Compilation,
  file: OutputFile,
  asset: Asset,
  encoding: Encoding,
): Promise<Buffer> {
  const content = file.content();
  return compilation
    .getCache(`${PLUGIN_NAME}|${encoding}`)
    .providePromise(asset.successors ?? file.name, asset.sha256 ?? sha256(content), () =>
      encode(content, encoding),
    );
}
