import type { SourceText } from '../common/source-text';
import type { Route } from '../routes/types';
import type { SplitDecision } from './decisions';
import type { PlannedFile } from './plan/graph';

/** The bundler's own chunks. Its cache groups run while the stage waits, and this then shows it. */
export interface ChunkGraph {
  /** The folder of the app. */
  readonly context: string;
  readonly chunks: Chunk[];
  readonly groups: ChunkGroup[];
  /** Those of the config, by name. */
  readonly entries: Map<string, Entry>;
  /** The modules that an entry or an `import()` names. */
  readonly requested: Module[];
}

export interface Module {
  /** The same on every machine. */
  readonly name: string;
  /** Unique within the build. */
  readonly identifier: string;
  /** Its file, or failing that its folder. */
  readonly path: string;
  /** Only plain scripts may move: styles keep their order, and externals their place. */
  readonly isMovable: boolean;
  /** Only JavaScript has one. */
  readonly source?: SourceText;
  /** The bytes of what it adds to a script or a stylesheet, before minifying. */
  readonly size: number;
  readonly imports: Module[];
  readonly chunks: Chunk[];
}

export interface Chunk {
  readonly initial: boolean;
  readonly modules: Module[];
  /** In cascade order. */
  readonly styles: Module[];
  readonly groups: ChunkGroup[];
  /** The names of the runtimes that can load it, sorted. */
  readonly runtimes: string[];
  readonly isFromCacheGroup: boolean;
  /** A runtime names every lazy file, and an ES module its imports, so any edit would rename it. */
  readonly namesOtherFiles: boolean;
}

/** The chunks that an entry or an `import()` fetches. */
export interface ChunkGroup {
  readonly initial: boolean;
  /** A worker's too. */
  readonly isEntry: boolean;
  readonly chunks: Chunk[];
  /** For an entry, those that it depends on. */
  readonly parents: ChunkGroup[];
  /** Workers included. */
  readonly children: ChunkGroup[];
}

export interface Entry extends ChunkGroup {
  /** The chunk of its own code. */
  readonly chunk: Chunk;
  readonly runtime: Chunk;
  /** The runtime's chunk, and all that it can come to load. */
  readonly chunksOfRuntime: Chunk[];
  /** It is no library, container or worker. */
  readonly mayBeInPage: boolean;
  /** It can wait for other files before it runs. */
  readonly canStartLate: boolean;
  readonly isNamedByContent: boolean;
}

export interface ImportCall {
  readonly group?: ChunkGroup;
  readonly target?: Module;
  readonly chunkName?: string;
}

export type SplitRoute = Pick<
  Route<ImportCall, unknown>,
  'path' | 'entries' | 'imports' | 'isolate' | 'weight'
>;

export interface Placement {
  module: Module;
  chunks: Chunk[];
}

export interface Moves {
  removed: Placement[];
  added: Placement[];
}

export interface Arrangement {
  /** Taken out of these chunks, before `files` are filled. */
  removed: Placement[];
  files: ArrangedFile[];
  decisions: SplitDecision<Module>[];
}

export interface ArrangedFile extends Pick<PlannedFile, 'kind' | 'bytes'> {
  modules: Module[];
  /** Whatever loads one of these must fetch the file. */
  users: Chunk[];
  /** The chunk that becomes the file. Without one, it is a new chunk. */
  chunk?: Chunk;
  namedAfter: Module;
}
