import type { SourceMapInput } from '@jridgewell/trace-mapping';
import type { SourceText } from '../common/source-text';

/**
 * The built modules, before there are chunks. Discovery asks for little of it, so a bundler should
 * work out each member only on demand. One module or call is always the same object.
 */
export interface ModuleGraph {
  /** The folder of the app. */
  readonly context: string;
  readonly modules: Module[];
  /** The modules that each entry starts with, in the order of the config. */
  readonly entries: Map<string, Module[]>;
  readonly hasErrors: boolean;
  /** The file that an `import` in the context folder would lead to. */
  resolve(request: string): Promise<string | undefined>;
  /** A font or image that the build emits, although it is not among `modules`. */
  cachedAsset(file: string): Module | undefined;
}

export interface Module {
  /** Unique within the build. */
  readonly identifier: string;
  /** As users write it in the config: `./src/page.js`. */
  readonly name: string;
  /** Its file, with any query. */
  readonly resource?: string;
  /** How an importer wrote it, before aliases. */
  readonly request?: string;
  /** Set where there is no `resource`: for externals, remotes and shared modules. */
  readonly external?: External;
  readonly language?: 'javascript' | 'json';
  readonly source?: SourceText;
  /** The map that its loaders made. */
  readonly sourceMap?: SourceMapInput;
  /** The text of its file, before the loaders. */
  readonly original?: string;
  /** Its `import()` calls, and the workers that it starts. */
  readonly importCalls: ImportCall[];
  /** Every module that refers to it, in whatever way. */
  readonly importers: Module[];
  /** The modules that bring it with them, and the calls that load it. */
  readonly parents: (Module | ImportCall)[];
  readonly links: ModuleLinks;
}

export interface External {
  /** What the `routes` option calls it. */
  name?: string;
  /** What it stands for. */
  file?: string;
  request?: string;
}

/** One way in which an `import()` or its like loads a module. A computed one has several. */
export interface ImportCall {
  readonly importer: Module;
  readonly target?: Module;
  readonly isWorker: boolean;
}

/** What the bundler found in a module's source. Positions are offsets into that text. */
export interface ModuleLinks {
  /** Where a static `import` or a `require` leads. */
  resolve(request: string): Module | undefined;
  /** The code that takes the place of this range, as DefinePlugin asks. */
  replacementAt(start: number, end: number): string | undefined;
  /** What an `import()`, a glob or a `require.context` that starts here can load. */
  requestsAt(start: number): Request[] | undefined;
  /** The folder that those requests are relative to, if they are computed. */
  folderAt(start: number): string | undefined;
}

export interface Request {
  request: string;
  module?: Module;
  /** Absent where the module is bundled with its importer. */
  importCall?: ImportCall;
}
