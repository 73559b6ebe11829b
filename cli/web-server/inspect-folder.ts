import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { encodingsOf } from '../../manifest/file-headers';
import type { Site } from '../../manifest/site';
import { ENCODING_SUFFIXES, type Asset } from '../../manifest/types';
import { messages, warn } from '../messages';

const DECODERS = {
  [ENCODING_SUFFIXES.br]: brotliDecompressSync,
  [ENCODING_SUFFIXES.gzip]: gunzipSync,
};

/**
 * The files whose compressed copies a web server may send. It cannot tell when a copy goes out of
 * date, and pages and files with no hash are what containers edit as they start.
 */
export function precompressedFiles(site: Site, dir: string, trustsFiles: boolean): Set<string> {
  const names = Object.entries(site.manifest.assets).flatMap(([name, asset]) => {
    if (encodingsOf(asset).length === 0 && !asset.deltas?.length) return [];
    if (!trustsFiles && (!asset.immutable || asset.as === 'document')) return [];
    if (isAsBuilt(join(dir, name), asset)) return name;
    warn(messages.editedFile(name));
    return [];
  });
  return new Set(names);
}

/** A config can be made from the manifest alone, so a file that is not here counts as sound. */
function isAsBuilt(file: string, { sha256 }: Asset): boolean {
  if (!existsSync(file)) return true;
  try {
    const content = readFileSync(file);
    if (sha256) return createHash('sha256').update(content).digest('base64') === sha256;
    return Object.entries(DECODERS).every(
      ([suffix, decode]) =>
        !existsSync(file + suffix) || decode(readFileSync(file + suffix)).equals(content),
    );
  } catch {
    return false;
  }
}

/** The links that lead out of the folder or to a private file, for a server that follows all. */
export function forbiddenLinks(site: Site, dir: string): string[] {
  const root = realpathSync(dir);
  const search = (folder: string, above: string[]): string[] => {
    const real = realpathSync(join(root, folder));
    return readdirSync(real, { withFileTypes: true }).flatMap((entry) => {
      const name = folder + entry.name;
      const path = join(root, name);
      if (/^\.(?!well-known$)/.test(entry.name) || entry.isFile() || !existsSync(path)) return [];
      const target = realpathSync(path);
      const inside = relative(root, target).split(sep).join('/');
      const leavesRoot = /^\.\.(\/|$)/.test(inside) || isAbsolute(inside);
      // A link to a folder above it would give each file endless names.
      if (leavesRoot || site.isPrivate(inside) || [real, ...above].includes(target)) return name;
      return statSync(path).isDirectory() ? search(`${name}/`, [real, ...above]) : [];
    });
  };
  return search('', []);
}
