import type {
  AsyncDependenciesBlock,
  Chunk,
  ChunkGroup,
  Compilation,
  Entrypoint,
  Module,
} from 'webpack';
import type { SourceText } from '../../../common/source-text';
import type * as split from '../../../split/types';
import { hasAsyncChunks, sourceTypesOf } from '../compat';
import { canStartLate, isEntrypoint, mayBeInPage, runtimesOf, workersStartedBy } from '../entries';
import type { WebpackRoute } from '../routes/types';
import { sourceTextOf } from '../source-text';
import { Views } from '../views';

/** A compilation as the split stage sees it. Nothing is read before the stage asks for it. */
export class ChunkGraphView implements split.ChunkGraph {
  readonly module = new Views<Module, split.Module>((it) => new ModuleView(it, this));
  readonly chunk = new Views<Chunk, split.Chunk>((it) => new ChunkView(it, this));
  readonly group = new Views<ChunkGroup, split.ChunkGroup>((it) =>
    isEntrypoint(it) ? new EntryView(it, this) : new GroupView(it, this),
  );

  constructor(
    readonly compilation: Compilation,
    /** Whether an entry's file, and any that is cut from it, gets a new name with each version. */
    readonly isNamedByContent: (entry: Chunk) => boolean,
  ) {}

  get context(): string {
    return this.compilation.compiler.context;
  }

  get chunks(): split.Chunk[] {
    return Array.from(this.compilation.chunks, this.chunk.of);
  }

  get groups(): split.ChunkGroup[] {
    return this.compilation.chunkGroups.map(this.group.of);
  }

  get entries(): Map<string, split.Entry> {
    return new Map([...this.compilation.entrypoints].map(([name, it]) => [name, this.entry(it)]));
  }

  get requested(): split.Module[] {
    const { entries, chunkGroups, chunkGraph, moduleGraph } = this.compilation;
    const importers = new Set(chunkGroups.flatMap((group) => group.origins.map((it) => it.module)));
    const blocks = [...importers].flatMap((module) => module?.blocks ?? []);
    return [...entries.values(), ...blocks.filter((it) => chunkGraph.getBlockChunkGroup(it))]
      .flatMap(({ dependencies }) => dependencies)
      .flatMap((dependency) => moduleGraph.getModule(dependency) ?? [])
      .map(this.module.of);
  }

  entry(entry: Entrypoint): split.Entry {
    return this.group.of(entry) as EntryView;
  }

  route(route: WebpackRoute): split.SplitRoute {
    return { ...route, imports: route.imports.map((block) => this.#importCall(block)) };
  }

  #importCall(block: AsyncDependenciesBlock): split.ImportCall {
    const [first] = block.dependencies;
    const target = first && this.compilation.moduleGraph.getModule(first);
    const group = this.compilation.chunkGraph.getBlockChunkGroup(block);
    return {
      group: group ? this.group.of(group) : undefined,
      target: target ? this.module.of(target) : undefined,
      chunkName: block.chunkName ?? group?.name ?? undefined,
    };
  }
}

class ModuleView implements split.Module {
  #source: SourceText | undefined;

  constructor(
    private readonly module: Module,
    private readonly view: ChunkGraphView,
  ) {}

  /** A concatenation goes by its root, whatever it holds. */
  get name(): string {
    const { compiler, requestShortener } = this.view.compilation;
    const root = (this.module as { rootModule?: Module }).rootModule ?? this.module;
    const { context, root: associatedObjectForCache } = compiler;
    return (
      root.libIdent({ context, associatedObjectForCache }) ??
      root.readableIdentifier(requestShortener)
    );
  }

  get identifier(): string {
    return this.module.identifier();
  }

  get path(): string {
    return this.module.nameForCondition() ?? this.module.context ?? '';
  }

  get isMovable(): boolean {
    const { module } = this;
    const isPlain = /^(javascript\/|json$|asset(\/|$))/.test(module.type);
    const isExternal = module instanceof this.view.compilation.compiler.webpack.ExternalModule;
    return isPlain && !isExternal && sourceTypesOf(module).has('javascript');
  }

  get source(): SourceText | undefined {
    if (!this.module.type.startsWith('javascript')) return undefined;
    return (this.#source ??= sourceTextOf(this.module));
  }

  get size(): number {
    return this.module.size(isStylesheet(this.module) ? 'css' : 'javascript');
  }

  get imports(): split.Module[] {
    const connections = this.view.compilation.moduleGraph.getOutgoingConnections(this.module);
    const modules = new Set([...connections].flatMap(({ module }) => module ?? []));
    return Array.from(modules, this.view.module.of);
  }

  get chunks(): split.Chunk[] {
    return this.view.compilation.chunkGraph.getModuleChunks(this.module).map(this.view.chunk.of);
  }
}

class ChunkView implements split.Chunk {
  constructor(
    private readonly chunk: Chunk,
    private readonly view: ChunkGraphView,
  ) {}

  get initial(): boolean {
    return this.chunk.canBeInitial();
  }

  get modules(): split.Module[] {
    const { chunkGraph } = this.view.compilation;
    return Array.from(chunkGraph.getChunkModulesIterable(this.chunk), this.view.module.of);
  }

  get styles(): split.Module[] {
    const [group] = this.chunk.groupsIterable;
    const position = (module: Module): number => group?.getModulePostOrderIndex(module) ?? 0;
    return this.view.compilation.chunkGraph
      .getChunkModules(this.chunk)
      .filter(isStylesheet)
      .sort((a, b) => position(a) - position(b))
      .map(this.view.module.of);
  }

  get groups(): split.ChunkGroup[] {
    return Array.from(this.chunk.groupsIterable, this.view.group.of);
  }

  get runtimes(): string[] {
    return runtimesOf(this.chunk);
  }

  get isFromCacheGroup(): boolean {
    return Boolean(this.chunk.chunkReason);
  }

  get namesOtherFiles(): boolean {
    if (this.view.compilation.outputOptions.chunkFormat === 'module') return this.initial;
    return this.chunk.hasRuntime() && hasAsyncChunks(this.chunk);
  }
}

class GroupView<Group extends ChunkGroup> implements split.ChunkGroup {
  constructor(
    protected readonly group: Group,
    protected readonly view: ChunkGraphView,
  ) {}

  get initial(): boolean {
    return this.group.isInitial();
  }

  get isEntry(): boolean {
    return isEntrypoint(this.group);
  }

  get chunks(): split.Chunk[] {
    return this.group.chunks.map(this.view.chunk.of);
  }

  get parents(): split.ChunkGroup[] {
    return this.group.getParents().map(this.view.group.of);
  }

  get children(): split.ChunkGroup[] {
    const workers = workersStartedBy(this.view.compilation, this.group.chunks);
    return [...this.group.childrenIterable, ...workers].map(this.view.group.of);
  }
}

class EntryView extends GroupView<Entrypoint> implements split.Entry {
  get chunk(): split.Chunk {
    return this.view.chunk.of(this.group.getEntrypointChunk());
  }

  get runtime(): split.Chunk {
    return this.view.chunk.of(this.group.getRuntimeChunk()!);
  }

  get chunksOfRuntime(): split.Chunk[] {
    return Array.from(this.group.getRuntimeChunk()!.getAllReferencedChunks(), this.view.chunk.of);
  }

  get mayBeInPage(): boolean {
    return mayBeInPage(this.view.compilation, this.group);
  }

  get canStartLate(): boolean {
    return canStartLate(this.view.compilation, this.group);
  }

  get isNamedByContent(): boolean {
    return this.view.isNamedByContent(this.group.getEntrypointChunk());
  }
}

function isStylesheet(module: Module): boolean {
  const types = sourceTypesOf(module);
  return types.has('css') || types.has('css/mini-extract');
}
