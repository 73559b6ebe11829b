import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { ENCODING_SUFFIXES, MANIFEST_FILE } from '../../manifest/types';
import type { Asset, Encoding, Manifest } from '../../manifest/types';
import { isUserError, userError } from '../../manifest/user-error';
import { parseManifest } from '../../manifest/validate';
import type { Log } from '../common/build';
import { decode, ENCODINGS } from './encodings';
import { sha256, staysInside } from '../common/output-files';
import { messages } from './messages';
import { mapInParallel } from './parallel';
import { hashedFileOf } from './ages';

/** The output folder now deployed. It is held in memory, as the build may write over it. */
export interface PreviousRelease {
  folder: string;
  manifest: Manifest;
  /** The hashed files that are as their build left them, with their maps and licences. */
  intact: ReadonlyMap<string, PreviousFile>;
}

export interface PreviousFile {
  content: Buffer;
  /** Those that decode to `content`. */
  copies: Partial<Record<Encoding, Buffer>>;
}

/** Watch mode reads the folder once, so that all its rebuilds together make one release. */
export function previousReader(
  folder: string,
  name: string,
  isWatching: () => boolean,
): (log: Log) => Promise<PreviousRelease | undefined> {
  let read: { previous?: PreviousRelease } | undefined;
  return async (log) => {
    try {
      if (!read || !isWatching()) read = { previous: await readPrevious(folder, name) };
      if (!read.previous) log.info(messages.firstDeploy(name));
    } catch (error) {
      if (!isUserError(error)) throw error;
      log.error(error.message);
    }
    return read?.previous;
  };
}

/** Nothing, on a first deploy. Throws a `UserError` where going on would lose the old files. */
async function readPrevious(folder: string, name: string): Promise<PreviousRelease | undefined> {
  const manifest = await readManifest(folder, name);
  if (!manifest) return undefined;

  const names = Object.keys(manifest.assets).filter(
    (file) => staysInside(file) && hashedFileOf(file, manifest),
  );
  const files = await mapInParallel(names, (file) =>
    readIntact(path.join(folder, file), manifest.assets[file]!),
  );
  const intact = new Map(names.flatMap((file, i) => (files[i] ? [[file, files[i]]] : [])));
  return { folder, manifest, intact };
}

async function readManifest(folder: string, name: string): Promise<Manifest | undefined> {
  try {
    const content = await readFile(path.join(folder, MANIFEST_FILE));
    return parseManifest(content, path.join(name, MANIFEST_FILE));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return undefined;
    if (code === 'ENOTDIR') throw userError(messages.previousIsFile(name));
    // The fix that comes with a manifest's error is meant for a server.
    const cause = isUserError(error) ? error.problem : `${message}.`;
    throw userError(messages.previousUnreadable(name, cause));
  }
}

async function readIntact(file: string, asset: Asset): Promise<PreviousFile | undefined> {
  const content = await readFile(file).catch(() => undefined);
  if (!content) return undefined;
  if (asset.immutable ? sha256(content) !== asset.sha256 : content.length !== asset.size) return;

  const copies: PreviousFile['copies'] = {};
  for (const encoding of ENCODINGS.filter((name) => asset.encodings?.[name])) {
    const copy = await readFile(file + ENCODING_SUFFIXES[encoding]).catch(() => undefined);
    const decoded: Buffer | undefined =
      copy && (await decode(copy, encoding, content.length).catch(() => undefined));
    if (decoded?.equals(content)) copies[encoding] = copy;
  }
  return { content, copies };
}
