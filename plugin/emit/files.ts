import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { lookup } from 'mrmime';
import type { AssetInfo, Compilation } from 'webpack';
import { MANIFEST_FILE, type AssetKind } from '../../manifest/types';
import { withoutQuery } from '../../manifest/url-path';
import { readAssets } from '../bundler/webpack/assets';
import { isDocument } from '../html';
import type { AssetRole } from '../bundler/webpack/diagnostics';

/** A file that the build writes into the output folder. */
export interface OutputFile extends AssetRole {
  name: string;
  /** webpack's name for it, which keeps any query of the filename template. */
  assetName: string;
  query: string;
  kind: AssetKind;
  module: boolean;
  /** The name with `*` for each hash; absent if it holds none. */
  pattern?: string;
  /** Set by webpack-subresource-integrity. */
  integrity?: string;
  /** The file that an asset module was made from, relative to the context. */
  origin?: string;
  size: number;
  content: () => Buffer;
}

export type OutputFiles = ReadonlyMap<string, OutputFile>;

const INTEGRITY = /^sha(256|384|512)-/;

/** Sorted by name. Leaves out hot updates, and files that are written outside the folder. */
export function readFiles(compilation: Compilation): OutputFiles {
  const files: OutputFile[] = [];
  for (const { name: assetName, source, info } of readAssets(compilation)) {
    const name = fileNameOf(assetName);
    if (info.hotModuleReplacement || name === MANIFEST_FILE || !staysInside(name)) continue;
    const hashes = hashesOf(info);
    const kind = kindOf(name);
    files.push({
      ...(info.h2split as AssetRole | undefined),
      name,
      assetName,
      query: /^[^?#]*(\?[^#]*)/.exec(assetName)?.[1] ?? '',
      kind,
      module: kind === 'script' && Boolean(info.javascriptModule),
      pattern: info.immutable === false ? undefined : patternOf(name, hashes),
      integrity: hashes.find((hash) => INTEGRITY.test(hash)),
      origin: info.sourceFilename && withoutQuery(info.sourceFilename),
      size: source.size(),
      content: () => source.buffer(),
    });
  }
  return new Map(files.sort((a, b) => compareText(a.name, b.name)).map((f) => [f.name, f]));
}

export function isCode({ kind }: OutputFile): boolean {
  return kind === 'script' || kind === 'style';
}

/** The name without its hash: `main.js` for `main.1a2b.js`. A name that is only a hash stays. */
export function stemOf({ name, pattern }: OutputFile): string {
  return !pattern || /(^|\/)\*\.\w+$/.test(pattern) ? name : pattern.replace(/[.\-_~]?\*/g, '');
}

export function fileNameOf(assetName: string): string {
  return posix.normalize(withoutQuery(assetName).replaceAll('\\', '/')).replace(/^\/+/, '');
}

export function staysInside(name: string): boolean {
  return !/^(\/|[a-z]:)|(^|[\\/])\.\.([\\/]|$)/i.test(name);
}

export function sha256(content: Buffer): string {
  return createHash('sha256').update(content).digest('base64');
}

/** Unlike `localeCompare`, the same on every machine. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

function hashesOf({ contenthash, chunkhash, modulehash, fullhash }: AssetInfo): string[] {
  return [contenthash, chunkhash, modulehash, fullhash].flatMap((hashes) => hashes || []);
}

function patternOf(name: string, hashes: string[]): string | undefined {
  const longestFirst = hashes.toSorted((a, b) => b.length - a.length);
  const pattern = longestFirst.reduce((text, hash) => text.replaceAll(hash, '*'), name);
  return pattern === name ? undefined : pattern;
}

function kindOf(name: string): AssetKind {
  if (/\.[cm]?js$/i.test(name)) return 'script';
  if (/\.css$/i.test(name)) return 'style';
  if (/\.(woff2?|[ot]tf|eot)$/i.test(name)) return 'font';
  if (isDocument(name)) return 'document';
  return /\.ico$/i.test(name) || lookup(name)?.startsWith('image/') ? 'image' : 'other';
}
