import type { ImportCall, Module } from './module-graph';

/** A URL path, and what the app loads to show it. `I` stands for an `import()`, `M` for a module. */
export interface Route<I = ImportCall, M = Module> {
  /** With `:param`, `:param?` and a final `*`; includes the router's base. */
  path: string;
  /** As in the manifest. With these, `rankShapes` gives the router's own order. */
  patterns?: Record<string, string>;
  ranks?: Record<string, number>;
  /** The router has a base other than `/`. */
  underBase?: boolean;
  /** The path stands after the `#`. */
  hash: boolean;
  /** The entries that the page starts with; never empty. */
  entries: string[];
  /** Every `import()` that runs before the route shows, outermost first. */
  imports: I[];
  isolate: boolean;
  /** The outermost path that isolates the route, and so the others of its area. */
  isolatedUnder?: string;
  weight: number;
  /** The asset modules of the fonts and images to hint. */
  preload: M[];
  /** As in the manifest. */
  data?: string[];
  preconnect?: string[];
  /** In compressed bytes. */
  budget?: number;
}

/** A route before the `routes` option has marked it. */
export type RouteLoad = Pick<
  Route,
  'path' | 'patterns' | 'underBase' | 'hash' | 'entries' | 'imports'
>;
