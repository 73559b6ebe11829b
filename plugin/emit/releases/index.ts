import path from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { ENCODING_SUFFIXES, type Asset, type Manifest } from '../../../manifest/types';
import { isUserError } from '../../../manifest/user-error';
import type { H2SplitOptions } from '../../options';
import { DEFAULTS } from '../../options/defaults';
import { joinParts, partsIn } from '../../release/parts';
import { replaces, type Output } from '../../release/replaces';
import { diagnostic, PLUGIN_NAME, warn, type PerBuild } from '../../bundler/webpack/diagnostics';
import type { Build } from '../build';
import { encode, ENCODINGS } from '../encodings';
import { messages } from '../messages';
import { OutputFolder } from '../output-folder';
import { agesOfOldFiles } from './ages';
import { emitDeltas } from './deltas';
import { readPrevious, type Previous, type PreviousFile } from './previous';

/** Watch mode reads the folder once, so that all its rebuilds together make one release. */
export function previousRelease(
  compiler: Compiler,
  name: string | undefined,
): PerBuild<Promise<Previous | undefined>> {
  let read: { previous?: Previous } | undefined;
  return async (compilation) => {
    if (name === undefined) return undefined;
    const folder = path.resolve(compiler.context, name);
    try {
      if (!read || !compiler.watchMode) read = { previous: await readPrevious(folder, name) };
      if (!read.previous) compilation.getLogger(PLUGIN_NAME).info(messages.firstDeploy(name));
    } catch (error) {
      if (!isUserError(error)) throw error;
      compilation.errors.push(diagnostic(compilation, error.message));
    }
    return read?.previous;
  };
}

/** Where several configs share the folder, each carries over and ages its own files. */
export async function ownPartOf(
  previous: Previous,
  compilation: Compilation,
  output: Output,
  hasSiblings: boolean,
): Promise<Previous> {
  const all = partsIn(previous.manifest);
  const own = all.filter((part) => replaces(output, part));
  const inPlace = await new OutputFolder(compilation).is(previous.folder);
  const { clean } = compilation.outputOptions;
  // The files of other parts would be lost: to this build's clean, or as a renamed entry's.
  if (inPlace && clean && !hasSiblings) return previous;
  if (own.length === 0 && (clean || !inPlace)) return previous;
  const empty = { routes: [], assets: {} };
  return { ...previous, manifest: joinParts(own.length > 0 ? own : [empty]) };
}

/** Adds deltas and the files of earlier releases to the manifest, and returns those files. */
export async function succeed(
  compilation: Compilation,
  previous: Previous,
  { build, manifest }: { build: Build; manifest: Manifest },
  { keepReleases = DEFAULTS.keepReleases, compress }: H2SplitOptions,
): Promise<Map<string, Buffer>> {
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
  if (lost.length > 0) warn(compilation, 'damaged-previous', messages.damaged(lost));
  const reused = reusedNames(previous.manifest, manifest);
  if (reused.length > 0) warn(compilation, 'reused-names', messages.reusedNames(reused));
  const unhashed = unhashedCode(manifest);
  if (unhashed.length > 0) compilation.getLogger(PLUGIN_NAME).warn(messages.unhashed(unhashed));

  if (compress) await emitDeltas(compilation, build.files, manifest, intact);

  const carried = new Map<string, Buffer>();
  for (const file of intact.filter(({ age }) => age <= keepReleases)) {
    manifest.assets[file.name] = await carry(file, carried);
  }
  return carried;
}

async function carry(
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
