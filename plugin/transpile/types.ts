/** What the stage and a bundler tell each other. */
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import type { Build, Log } from '../common/build';
import type { Edit } from '../common/splice';
import type { WarningCode } from '../options/warning-codes';

/** Called once for a config. Throws if the targets or the options' polyfills make no sense. */
export type TranspileStage = (project: Project) => Transpiler | Skipped;

export interface Project {
  context: string;
  /** The config's `target`, which may name a browserslist. */
  target: string[];
  /** The classes of its plugins, which show the toolchain that wrote it. */
  pluginNames: string[];
  /** Set if modules are wrapped in `eval`. */
  evalDevtool?: { name: string; isDefault: boolean };
}

export interface Skipped {
  skippedBecause: string;
  /** Without one, it is only a note. */
  warning?: WarningCode;
}

export interface Transpiler {
  /** Flags to set in `output.environment`. */
  environment: Record<string, boolean>;
  /** Changes with everything but the app's code that decides the output. */
  fingerprint: string;
  /** Such a source file must keep a factory of its own. */
  isExcluded: (path: string) => boolean;
  /** The options exclude files, and not only core-js, which always has factories of its own. */
  hasExclusions: boolean;
  /** The comments to put around each module factory. `transpile` takes them out again. */
  marksFor: (factory: Factory) => [before: string, after: string];
  reviewLoaders: (paths: string[], log: Log) => void;
  transpile: (bundle: Bundle, build: Build) => Promise<Transpiled>;
}

export interface Factory {
  moduleId: string;
  strict: boolean;
  excluded: boolean;
}

export type ChunkId = string;

/** The scripts of one build, not yet minified. */
export interface Bundle {
  scripts: ScriptFile[];
  /** By name; without workers. */
  entries: ReadonlyMap<string, LoadGroup>;
  sourceMaps: boolean;
  minimize: boolean;
  /** Files are named after their final bytes. */
  realContentHash: boolean;
  modulePathsOf: (chunk: ChunkId) => string[];
  /** Of one module of the chunk, else of its entry modules. */
  sourceFilesOf: (chunk: ChunkId, moduleId?: string) => SourceFile[];
  onProgress: (done: number, total: number) => void;
}

export interface ScriptFile {
  name: string;
  /** The same object in each rebuild that leaves the file alone. */
  content: Content;
  /** Absent for a hot update. */
  chunk?: { id: ChunkId; groups: LoadGroup[] };
  /** The one that this file holds. */
  runtime?: Runtime;
  isModule: boolean;
  /** Each of its modules defines its own helpers, as they may run in a runtime of an older build. */
  hot: boolean;
  /** The bundler was to put a function around the runtime. */
  iife?: boolean;
}

export interface Content {
  text: () => string;
  map: () => EncodedSourceMap | undefined;
}

/** What one entry or one `import()` loads. */
export interface LoadGroup {
  chunks: ChunkId[];
  /** One of these was loaded before it. */
  parents: LoadGroup[];
}

export interface Runtime {
  /** All that it runs, its own included. */
  chunks: ReadonlySet<ChunkId>;
  /** Those that start in it, workers included. */
  entries: LoadGroup[];
  /** Its code can wait for a file. Otherwise its own file must hold the polyfills. */
  canWait: boolean;
}

export interface SourceFile {
  path: string;
  /** As the loaders left it. */
  code: string;
}

export interface Transpiled {
  /** By the name of the script, in no order. */
  edits: Map<string, Edit[]>;
  polyfillFiles: PolyfillFile[];
  /** Parses the sources again, so only the report asks for it. */
  uses: () => PolyfillUse[];
}

/** A new file. Integrity values are taken of these bytes, so nothing may alter them. */
export interface GeneratedScript {
  name: string;
  hash: string;
  code: string;
}

export interface PolyfillFile {
  script: GeneratedScript;
  /** The chunks of the runtimes that wait for it. */
  runtimes: ChunkId[];
  gate: PolyfillGate;
  /** Every browser loads it, so it counts as the first file of those runtimes' entries. */
  isUnconditional: boolean;
  /** To be called once the pages are written. */
  blockPages: (pages: Pages) => Promise<PageChange | undefined>;
}

export interface PolyfillGate {
  name: string;
  sha256?: string;
  /** An expression that is truthy where the file is not needed. Without one, it always is. */
  test?: string;
}

export interface Pages {
  html: () => string[];
  /** Of all entries. */
  entryFiles: string[];
  /** Of the entries that wait for the polyfills. */
  waitingFiles: string[];
  publicPath: () => string;
  trustedTypes: boolean;
}

export interface PageChange {
  edit: (html: string) => string;
  /** A new file that the edited pages load. */
  script?: GeneratedScript;
}

/** A core-js module in the output, for the report. */
export interface PolyfillUse {
  name: string;
  /** The code that needs it: source files relative to the project, else output files. */
  causes: string[];
}

/** What the polyfills' own files need of later stages. */
export interface DeliveryTools {
  startCode: (settings: {
    runtime: string;
    publicPath: string;
    trustedTypes: boolean;
    polyfills: PolyfillGate;
  }) => string;
  arrivalCode: (file: string) => string;
  minifyScript: (code: string, options: { ecma: 5 }) => Promise<{ code: string }>;
  hasScriptAfter: (html: string, entryFiles: string[]) => boolean;
  placeBlockingScript: (
    html: string,
    script: { file: string; integrity: string; before: string[] },
  ) => string;
}
