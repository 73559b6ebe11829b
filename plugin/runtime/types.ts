import type { Edit } from '../common/splice';
import type { Route } from '../routes/types';
import type { PolyfillGate } from '../transpile/types';

/** Facts about a runtime in, the code that the plugin adds to it out. */
export interface RuntimeStage {
  planPage: (runtime: PageRuntime) => PagePlan;
  /** Edits the file that holds React. */
  patchReactLazy: (code: string) => Edit[];
  /** Edits a minified file that an entry waits for. */
  compileHint: (code: string) => Edit[];
  start: StartTools;
}

/** One of the bundler's runtimes that can load chunks, once those have their ids. */
export interface PageRuntime {
  /** Those of its entries. */
  routes: PreloadedRoute[];
  /** It serves no library or container, whose page is another app's. */
  ownsPage: boolean;
  /** It loads chunks with `import()`. */
  isModule: boolean;
  crossOrigin: string | false;
  /** It gives style sheets the credentials and integrity that it gives scripts, as Rspack's does. */
  stylesLikeScripts?: boolean;
  /** How often another plugin asks again for a chunk. */
  otherRetries: number;
  app: AppFacts;
}

export interface AppFacts {
  callsPreloadRoute: boolean;
  /** Until the entry has run, the URLs of its chunks are not known. */
  setsChunkUrls: boolean;
  usesReactLazy: boolean;
}

export type FileKind = 'script' | 'extracted-style' | 'style' | 'font' | 'image';

/** Chunks go by id, since the runtime already knows their file names. Assets go by name. */
export interface RouteFile {
  kind: FileKind;
  id: string | number;
}

export interface PreloadedRoute extends Omit<Route<unknown, unknown>, 'imports' | 'preload'> {
  files: RouteFile[];
  /** Matches the URL of a script that tells the route's page from others with the same runtime. */
  page?: string;
}

export interface PagePlan {
  /** To run in this order, after the bundler's own runtime code. */
  modules: PageModule[];
  /** They use the public path and the names of scripts. */
  needsUrls: boolean;
  /** They install an ES module's chunk. */
  needsInstaller: boolean;
  /** The page asks for its own route's files as soon as the runtime runs. */
  preloadsOwn: boolean;
  /** React's `lazy()` is to be patched. */
  answersLazy: boolean;
  /** The entries give their route's files a moment to arrive. */
  awaitsRoute: boolean;
}

export interface PageModule {
  name: 'route preloading' | 'applied styles' | 'chunk recovery' | 'link prefetching';
  code: string;
}

/**
 * An entry's start-up is rendered inside a call of a function that starts it at once. When the
 * files are named and the polyfills known, `browser/start` takes that function's place in the
 * runtimes whose entries have something to wait for.
 */
export interface StartTools {
  /** Something may have to be waited for, even in a page that does not await its route. */
  isNeeded: boolean;
  /** The function that starts at once. It takes `files`, `run`, and in a module that module's URL. */
  atOnce: string;
  /** Matches `atOnce`, also once Babel has printed it. */
  atOncePattern: RegExp;
  /** Stands for `filesCode`. */
  filesPlaceholder: string;
  startCode: (settings: StartSettings) => string;
  /** The list of an entry's other files. */
  filesCode: (files: AwaitedFile[]) => string;
  /** The last line of a file that an entry waits for. `contents` is code for what it brought. */
  arrivalCode: (name: string, contents?: string) => string;
  /** Puts an entry's own tag ahead of those of the files that it waits for. */
  moveAhead: (html: string, entry: { file: string; before: string[] }) => string;
}

export type AwaitedFile = Omit<PolyfillGate, 'test'>;

export interface StartSettings {
  /** The file that the code goes into. */
  runtime: string;
  publicPath: string;
  trustedTypes: boolean;
  polyfills?: PolyfillGate;
  hasParts?: boolean;
  awaitsRoute?: boolean;
  isModule?: boolean;
}
