import type { Node, Program } from 'acorn';
import type { ImportCall } from '../module-graph';

/** A module of the app as the evaluator sees it: its code after the loaders, and its links. */
export interface SourceModule {
  readonly text: string;
  /** Empty where the text does not parse. */
  readonly ast: Program;
  /** It exports something of a router, so what is imported from it may be the router's. */
  readonly reexportsRouter: boolean;
  /** Whether the name is known to be the app's own, rather than one that a compiler added. */
  isAuthors(name: string): boolean;
  /** Where a static `import` or a `require` leads. */
  resolve(request: string): Target;
  /** The code that the bundler puts in the node's place, as DefinePlugin asks it to. */
  replacementOf(node: Node): string | undefined;
  /** What an `import()`, a glob or a `require.context` at this node can load, by request. */
  requestsAt(node: Node): Map<string, Link> | undefined;
  /** The folder that the requests at this node are relative to, if it is a computed import. */
  folderAt(node: Node): string | undefined;
}

/** A library is known by its request alone. `undefined` is a file that holds no code. */
export type Target = SourceModule | string | undefined;

export interface Link {
  target: Target;
  /** Absent where the module is bundled with its importer. */
  importCall?: ImportCall;
}

export interface CodeSite {
  module: SourceModule;
  node: Node;
}
