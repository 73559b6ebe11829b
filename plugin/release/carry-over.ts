import { ENCODING_SUFFIXES, type Asset, type Manifest } from '../../manifest/types';
import type { Build } from '../common/build';
import type { Description } from '../describe/types';
import { agesOfOldFiles } from './ages';
import { encodeDeltas } from './deltas';
import { encode, ENCODINGS } from './encodings';
import { messages } from './messages';
import { joinParts, partsIn } from './parts';
import type { PreviousRelease, PreviousFile } from './previous';
import { replaces, type BuildSignature } from './replaces';
import type { EncodedCopy } from './types';

/** Where several configs share the folder, each carries over and ages its own files. */
export function ownPartOf(
  previous: PreviousRelease,
  signature: BuildSignature,
  { inPlace, clean, hasSiblings }: { inPlace: boolean; clean: boolean; hasSiblings: boolean },
): PreviousRelease {
  const own = partsIn(previous.manifest).filter((part) => replaces(signature, part));
  // The files of other parts would be lost: to this build's clean, or as a renamed entry's.
  if (inPlace && clean && !hasSiblings) return previous;
  if (own.length === 0 && (clean || !inPlace)) return previous;
  const empty = { routes: [], assets: {} };
  return { ...previous, manifest: joinParts(own.length > 0 ? own : [empty]) };
}

/** Adds deltas and the files of earlier releases to the manifest, and returns those files. */
export async function carryOverPreviousRelease(
  build: Build,
  description: Description,
  previous: PreviousRelease,
  { keepReleases, compress }: { keepReleases: number; compress: boolean },
): Promise<{ deltas: EncodedCopy[]; carried: Map<string, Buffer> }> {
  const { manifest } = description;
  const old = [...agesOfOldFiles(previous.manifest, manifest)]
    // The last release is worth a delta even if its files are not kept.
    .filter(([, age]) => age <= Math.max(keepReleases, 1))
    .map(([name, age]) => ({ name, age, asset: previous.manifest.assets[name]! }));
  const intact = old.flatMap((file) => {
    const found = previous.intact.get(file.name);
    return found ? { ...file, ...found } : [];
  });

  const lost = old
    .filter(({ name, asset }) => asset.immutable && !previous.intact.has(name))
    .map(({ name }) => name);
  if (lost.length > 0) build.log.warn('damaged-previous', messages.damaged(lost));
  const reused = reusedNames(previous.manifest, manifest);
  if (reused.length > 0) build.log.warn('reused-names', messages.reusedNames(reused));
  const unhashed = unhashedCode(manifest);
  if (unhashed.length > 0) build.log.notice(messages.unhashed(unhashed));

  const deltas = compress ? await encodeDeltas(build, description, intact) : [];

  const carried = new Map<string, Buffer>();
  for (const file of intact.filter(({ age }) => age <= keepReleases)) {
    manifest.assets[file.name] = await carryOverFile(file, carried);
  }
  return { deltas, carried };
}

async function carryOverFile(
  { name, age, asset, content, copies }: PreviousFile & { name: string; age: number; asset: Asset },
  carried: Map<string, Buffer>,
): Promise<Asset> {
  const encodings: Asset['encodings'] = {};
  carried.set(name, content);
  for (const encoding of ENCODINGS.filter((name) => asset.encodings?.[name])) {
    const copy = copies[encoding] ?? (await encode(content, encoding));
    carried.set(name + ENCODING_SUFFIXES[encoding], copy);
    encodings[encoding] = copy.length;
  }
  return { ...asset, encodings: asset.encodings && encodings, deltas: undefined, age };
}

function unhashedCode({ routes, assets }: Manifest): string[] {
  return [...new Set(routes.flatMap((route) => route.assets))].filter((name) => {
    const { as, immutable } = assets[name]!;
    return (as === 'script' || as === 'style') && !immutable;
  });
}

/** Browsers keep the old bytes of such a file for a year. */
function reusedNames(previous: Manifest, { assets }: Manifest): string[] {
  return Object.keys(assets).filter((name) => {
    const [before, now] = [previous.assets[name]?.sha256, assets[name]!.sha256];
    return before && now && before !== now;
  });
}
