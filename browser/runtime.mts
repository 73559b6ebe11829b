/** What the page's code uses of the bundler's runtime. */

export type Id = string | number;
export type Pending = Promise<unknown>[];

export interface Runtime {
  /** The public path. */
  p: string;
  /** The nonce. */
  nc?: string;
  /** Loads a chunk, by calling each of the handlers in `f`. */
  e: (id: Id, priority?: string) => Promise<unknown>;
  f: Record<string, (id: Id, pending: Pending, priority?: string) => void>;
  /** Adds a script's tag. */
  l: (url: string, done: () => void, key?: string, id?: Id, priority?: string) => void;
  /** The names of a chunk's script, native stylesheet and extracted stylesheet. */
  u: (id: Id) => string;
  k: (id: Id) => string;
  miniCssF: (id: Id) => string;
  /** The module factories. */
  m: Record<string, unknown>;
  /** Installs an ES module's chunk. */
  C: (chunk: unknown) => void;
  /** Set by webpack-subresource-integrity. */
  sriHashes?: Record<Id, string>;
  /** Set by Rspack's SubresourceIntegrityPlugin, beside `sriHashes`. */
  sriCssHashes?: Record<Id, string>;
  sriExtractCssHashes?: Record<Id, string>;
  h2split?: Preloader;
}

/**
 * Fetches the files of the route at `url`; with `isGuess`, only if the visitor may have them. Without
 * a URL, it gives what the page's own route still waits for.
 */
export type Preloader = (url?: string, isGuess?: boolean) => Pending;
