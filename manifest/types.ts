export const MANIFEST_FILE = 'push-manifest.json';
export const MANIFEST_VERSION = 1;

export interface Manifest {
  version: typeof MANIFEST_VERSION;
  /** The prefix of every `url`. With `auto`, or none, each `url` moves with the site's base. */
  publicPath?: string;
  routes: Route[];
  /** Routes after the `#`. A server never sees them; reports and budgets do. */
  hashRoutes?: Route[];
  /** What a single-page app shows for a page that no route matches. */
  fallback?: Page;
  /** Every file that the build offers, by its name within the output folder. */
  assets: Record<string, Asset>;
  /** Files in the output folder that no server may send, such as the report. */
  private?: string[];
  /** Where several configs write to the folder: each one's own manifest. The rest is their sum. */
  parts?: Part[];
}

export type Part = Omit<Manifest, 'version' | 'parts'>;

export interface Page {
  /** Absent where the user's server renders the HTML. */
  document?: string;
  /** Exactly what a current browser fetches to show the page, in loading order. */
  assets: string[];
  /** Those of `assets` that need a tag in the HTML. webpack's runtime loads the others. */
  initial?: string[];
  /** Where this page requests a file by another URL than the file's own `url`. */
  urls?: Record<string, string>;
}

export interface Route extends Page {
  path: string;
  /** By name, or `*`: the regular expression that a parameter must match, as the URL has it. */
  patterns?: Record<string, string>;
  /**
   * Where the app's router does not prefer the more specific path: the paths to match in place of
   * `path`, each with a rank. A lower rank wins, and a route without `ranks` has 0.
   */
  ranks?: Record<string, number>;
  /** What the page will `fetch()`: paths on its origin, which may hold the route's `:parameters`. */
  data?: string[];
  /** Other origins that the page will request from. */
  preconnect?: string[];
}

export type AssetKind = 'script' | 'style' | 'font' | 'image' | 'document' | 'other';
export type Encoding = 'br' | 'gzip';

export const ENCODING_SUFFIXES: Record<Encoding, string> = { br: '.br', gzip: '.gz' };

export interface Asset {
  /** Percent-encoded; starts with `/` or names a host. Includes any query that the page adds. */
  url: string;
  as: AssetKind;
  /** Requested as an ES module. */
  module?: boolean;
  /** Its tag must be neither deferred nor a module: it runs while the page is parsed. */
  blocking?: boolean;
  crossorigin?: 'anonymous' | 'use-credentials';
  integrity?: string;
  size?: number;
  /** Text that is not UTF-8. No header names its charset, so that the page's own holds. */
  legacyCharset?: boolean;
  /** The size of each precompressed copy, which lies beside the file. */
  encodings?: Partial<Record<Encoding, number>>;
  /** The name changes whenever the bytes do. */
  immutable?: boolean;
  /** Base64 SHA-256 of an immutable file, by which a later build knows that it is undamaged. */
  sha256?: string;
  /** The file's name with `*` for its hash: the files that it can be a dictionary for. */
  successors?: string;
  deltas?: Delta[];
  /** How many releases ago the file was last built. Such a file is served but never hinted. */
  age?: number;
}

/** A `dcz` encoding (RFC 9842) of an asset. */
export interface Delta {
  /** Its name within the output folder. */
  file: string;
  /** Base64 SHA-256 of the earlier file that decodes it. */
  dictionary: string;
  size: number;
}
