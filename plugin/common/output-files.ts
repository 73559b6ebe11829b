import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { lookup } from 'mrmime';
import { MANIFEST_FILE, type AssetKind } from '../../manifest/types';
import { withoutQuery } from '../../manifest/url-path';

/** What a stage may note about a file, for the manifest. */
export interface AssetRole {
  /** Only some browsers fetch the file, so no route lists it. */
  conditional?: boolean;
  /** The file runs while the page is parsed, so its tag is neither deferred nor a module. */
  blocking?: boolean;
}

/** What the bundler knows of a file that it is about to write. */
export interface EmittedAsset {
  name: string;
  role?: AssetRole;
  /** Every hash that was made for it. */
  hashes: string[];
  /** Its bytes can change under the same name, even if that holds a hash. */
  mutable?: boolean;
  module?: boolean;
  origin?: string;
  size: number;
  content: () => Buffer;
}

/** A file that the build writes into the output folder. */
export interface OutputFile extends AssetRole {
  name: string;
  /** The bundler's name for it, which keeps any query of the filename template. */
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

/** Sorted by name. Leaves out files that are written outside the folder. */
export function toOutputFiles(assets: EmittedAsset[]): OutputFiles {
  const files = assets
    .map(toOutputFile)
    .filter(({ name }) => name !== MANIFEST_FILE && staysInside(name))
    .sort((a, b) => compareText(a.name, b.name));
  return new Map(files.map((file) => [file.name, file]));
}

function toOutputFile(asset: EmittedAsset): OutputFile {
  const name = fileNameOf(asset.name);
  const kind = kindOf(name);
  return {
    ...asset.role,
    name,
    assetName: asset.name,
    query: /^[^?#]*(\?[^#]*)/.exec(asset.name)?.[1] ?? '',
    kind,
    module: kind === 'script' && Boolean(asset.module),
    pattern: asset.mutable ? undefined : patternOf(name, asset.hashes),
    integrity: asset.hashes.find((hash) => INTEGRITY.test(hash)),
    origin: asset.origin && withoutQuery(asset.origin),
    size: asset.size,
    content: asset.content,
  };
}

export function isDocument(name: string): boolean {
  return /\.html?(\?|$)/i.test(name);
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

export function sha256(content: Buffer | string): string {
  return createHash('sha256').update(content).digest('base64');
}

/** Unlike `localeCompare`, the same on every machine. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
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
