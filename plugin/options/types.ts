import type { ByteSize } from './byte-size';
import type { WarningCode } from './warning-codes';

export interface H2SplitOptions {
  /** URL paths and what they load. Adds to the routes that are discovered, and wins over them. */
  routes?: Record<string, string | string[] | RouteOptions>;
  /** Lets the page request its route's files itself. Default: on where there are lazy routes. */
  preloadInPage?: boolean;
  /** Fetches a route's files when a link to it is hovered, focused or touched, or on screen. */
  prefetch?: 'intent' | 'visible' | false;
  /** What the page does about a chunk that fails to load. */
  recover?: false | RecoverOptions;
  /** `false` leaves the config's own splitting alone. */
  split?: boolean | SplitOptions;
  /** `false` leaves syntax and polyfills alone. */
  transpile?: boolean | TranspileOptions;
  /** Writes `.br` and `.gz` files. Default: on in production. */
  compress?: boolean;
  /** The output folder now deployed: its files are kept, and changes are encoded against them. */
  previous?: string;
  /** How many earlier releases keep their files. Default: 3. */
  keepReleases?: number;
  /** Writes an HTML report. A string names its file. */
  report?: boolean | string;
  /** The most compressed bytes that any route may load. */
  budget?: ByteSize;
  /** Codes of warnings to leave out of the build's result. Each warning names its own. */
  acceptWarnings?: WarningCode[];
}

export interface RouteOptions {
  /** Modules that the app `import()`s, outermost first, or names of entries. */
  load?: string | string[];
  /** Code that only isolated routes need never shares a file with code that others load. */
  isolate?: boolean;
  /** The route's traffic, relative to the default of 1. */
  weight?: number;
  /** Source files of the fonts and images to hint. */
  preload?: string[];
  /** Paths such as `/api/orders/:id`, requested beside the scripts for the app's own `fetch()`. */
  data?: string[];
  /** Other origins to open a connection to. */
  preconnect?: string[];
  /** The most compressed bytes that the route may load. */
  budget?: ByteSize;
}

export interface RecoverOptions {
  /** How often to ask again. Default: 2. */
  retries?: number;
  /** Then loads the URL that the visitor was going to, once. Default: `false`. */
  reload?: boolean;
}

export interface SplitOptions {
  /** `http/1.1` plans for six connections. Default: `h2`. */
  protocol?: 'h2' | 'http/1.1';
}

export interface TranspileOptions {
  /** A browserslist query. Default: the project's browserslist. */
  targets?: string | string[];
  /** `true`, the default, sends them to browsers that fail a feature test; `'always'` to all. */
  polyfills?: boolean | 'always';
  /** core-js modules to add though no code is seen to use them, such as `es.array.at`. */
  addPolyfills?: string[];
  /** core-js modules to leave out. A name also stands for those under it: `web`, `es.set`. */
  excludePolyfills?: string[];
  /** Source files to leave as they are: a pattern, or the path of a file or folder. */
  exclude?: string | RegExp | (string | RegExp)[];
}
