import { fileHeaders } from '../../manifest/file-headers';
import { extensionOf, MEDIA_TYPES, mediaTypeOf, UNKNOWN_TYPE } from '../../manifest/media-types';
import { HIDDEN_PATH, type Site } from '../../manifest/site';
import { originOf, withoutQuery } from '../../manifest/url-path';
import type { Deployment } from './deployment';
import { anyOfMany, groupBy } from './patterns';

/** What a server compresses as it sends it, where no compressed copy can be trusted. */
export const TEXT_EXTENSIONS =
  'html htm js mjs cjs css json map svg txt csv xml webmanifest wasm'.split(' ');

export const TEXT_TYPES = [...new Set(TEXT_EXTENSIONS.map((it) => mediaTypeOf(it)!))];

/** Each media type with its extensions. Those of text come first, as most requests are for them. */
export function extensionsByType(
  extensions: Iterable<string> = MEDIA_TYPES.keys(),
): [string, string[]][] {
  const all = new Set([...TEXT_EXTENSIONS, ...extensions]);
  return groupBy([...all].filter(mediaTypeOf), (extension) => mediaTypeOf(extension)!);
}

export function withCharset(type: string): string {
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}

/** The files that must not be called UTF-8, as patterns of their names, each with their type. */
export function legacyFiles(site: Site): [names: string, type: string][] {
  const names = namesWhere(site, (name) => site.asset(name)!.legacyCharset);
  return groupBy(names, (name) => mediaTypeOf(extensionOf(name)) ?? UNKNOWN_TYPE).flatMap(
    ([type, alike]) => anyOfMany(alike).map((pattern): [string, string] => [pattern, type]),
  );
}

export function namesWhere(site: Site, test: (name: string) => unknown): string[] {
  return Object.keys(site.manifest.assets).filter(
    (name) => !HIDDEN_PATH.test(`/${name}`) && test(name),
  );
}

/** What the build says of each file: patterns of names, each with words such as `hashed copies`. */
export function filesByTraits(
  site: Site,
  { app, precompressed }: Deployment,
): [names: string, traits: string][] {
  const traitsOf = (name: string): string => {
    const asset = site.asset(name)!;
    const headers = fileHeaders(site, name);
    const hasCopies = precompressed.has(name);
    const traits = {
      listed: app && site.isResource(name),
      hashed: asset.immutable,
      copies: hasCopies,
      br: hasCopies && asset.encodings?.br !== undefined,
      dcz: hasCopies && asset.deltas?.length,
      dict: headers['use-as-dictionary'],
      cdn: headers['access-control-allow-origin'],
      legacy: asset.legacyCharset,
    };
    return Object.entries(traits)
      .flatMap(([trait, holds]) => (holds ? trait : []))
      .join(' ');
  };
  return groupBy(namesWhere(site, traitsOf), traitsOf).flatMap(([traits, alike]) =>
    anyOfMany(alike).map((names): [string, string] => [names, traits]),
  );
}

/** Files that a page may ask for in the wrong folder: `folder` and the name is the URL, or else `url`. */
export interface Misplaced {
  names: string;
  folder?: string;
  url?: string;
}

/** With `publicPath: 'auto'`, a page at `/blog/post` looks for `main.js` in `/blog/`. */
export function misplacedFiles(site: Site): Misplaced[] {
  if ((site.manifest.publicPath ?? 'auto') !== 'auto' || originOf(site.publicPath)) return [];
  const urlOf = (name: string): string => withoutQuery(site.urlOf(site.asset(name)!));
  const isPlain = (name: string): boolean =>
    /^[\w./~-]+$/.test(name) && urlOf(name) === site.publicPath + name;
  // Of `a/main.js` and `main.js`, a URL that ends in both means the first.
  const names = namesWhere(site, (name) => site.isResource(name)).sort(
    (a, b) => b.length - a.length,
  );
  return [
    ...names
      .filter((name) => !isPlain(name))
      .map((name) => ({ names: anyOfMany([name])[0]!, url: urlOf(name) })),
    ...anyOfMany(names.filter(isPlain)).map((names) => ({ names, folder: site.publicPath })),
  ];
}
