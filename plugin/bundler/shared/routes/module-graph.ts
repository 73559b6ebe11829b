import fs from 'node:fs';
import type {
  AsyncDependenciesBlock as Block,
  Compilation,
  Dependency,
  Module,
  NormalModule,
} from 'webpack';
import type { SourceText } from '../../../common/source-text';
import type * as routes from '../../../routes/module-graph';
import { dependenciesOfEntry, isWeak, shorten } from '../compat';
import { sourceTextOf } from '../source-text';
import { Views } from '../views';
import { resourceOf } from './resource';

/** A compilation as the routes stage sees it. No source is read before the stage asks for it. */
export abstract class ModuleGraphView implements routes.ModuleGraph {
  readonly module = new Views<Module, routes.Module>((it) => new ModuleView(it, this));
  readonly importCall = new Views<Block, routes.ImportCall>((block) => ({
    importer: this.module.of(this.importerOf(block)),
    target: this.#modulesOf(block.dependencies)[0],
    isWorker: this.startsWorker(block),
  }));
  readonly context: string;
  readonly modules: routes.Module[];

  constructor(readonly compilation: Compilation) {
    this.context = compilation.compiler.context;
    this.modules = Array.from(compilation.modules, this.module.of);
  }

  abstract get hasErrors(): boolean;
  abstract cachedAsset(file: string): routes.Module | undefined;
  abstract startsWorker(block: Block): boolean;
  abstract importerOf(block: Block): Module;
  /** Nothing, for a dependency that comes with `origin`. */
  abstract blockOf(dependency: Dependency, origin: Module): Block | undefined;
  abstract linksOf(module: Module): routes.ModuleLinks;

  get entries(): Map<string, routes.Module[]> {
    const { compilation } = this;
    const names = [...compilation.entries.keys()];
    return new Map(names.map((it) => [it, this.#modulesOf(dependenciesOfEntry(compilation, it))]));
  }

  resolve(request: string): Promise<string | undefined> {
    const resolver = this.compilation.resolverFactory.get('normal', { dependencyType: 'esm' });
    const { fileDependencies, missingDependencies, contextDependencies } = this.compilation;
    const watched = { fileDependencies, missingDependencies, contextDependencies };
    return new Promise((done) => {
      resolver.resolve({}, this.context, request, watched, (_error, file) =>
        done(file || undefined),
      );
    });
  }

  /** All that later stages ask of an asset module: its source, and the file that it becomes. */
  protected standInFor(file: string, filename?: string): routes.Module {
    const standIn = {
      type: 'asset/resource',
      buildInfo: { filename },
      nameForCondition: () => file,
    };
    return this.module.of(standIn as unknown as Module);
  }

  #modulesOf(dependencies: Dependency[]): routes.Module[] {
    const { moduleGraph } = this.compilation;
    return dependencies.flatMap((it) => moduleGraph.getModule(it) ?? []).map(this.module.of);
  }
}

class ModuleView implements routes.Module {
  readonly resource: string | undefined;
  #links: routes.ModuleLinks | undefined;
  #source: SourceText | undefined;
  #parents: routes.Module['parents'] | undefined;

  constructor(
    private readonly module: Module,
    private readonly view: ModuleGraphView,
  ) {
    this.resource = resourceOf(module);
  }

  get identifier(): string {
    return this.module.identifier();
  }

  get name(): string {
    const { compilation } = this.view;
    if (this.#file) return shorten(compilation, this.#file);
    return this.module.readableIdentifier(compilation.requestShortener);
  }

  get request(): string | undefined {
    return (this.module as Partial<NormalModule>).rawRequest;
  }

  get external(): routes.External | undefined {
    if (this.resource) return undefined;
    const { request, userRequest, options } = this.module as {
      request?: unknown;
      userRequest?: string;
      options?: { shareKey?: string; resource?: unknown };
    };
    return {
      name: userRequest ?? (typeof request === 'string' ? request : undefined),
      file: typeof options?.resource === 'string' ? options.resource : undefined,
      request: options?.shareKey ?? userRequest,
    };
  }

  get language(): routes.Module['language'] {
    const { type } = this.module;
    if (type === 'json') return 'json';
    return type.startsWith('javascript/') ? 'javascript' : undefined;
  }

  get source(): SourceText | undefined {
    return (this.#source ??= sourceTextOf(this.module));
  }

  get sourceMap(): routes.Module['sourceMap'] {
    const map = this.module.useSourceMap ? this.module.originalSource()?.map() : undefined;
    // Without a map from the loaders, webpack makes one that leads to their output.
    if (!map || map.sourcesContent?.includes(this.source!.read())) return undefined;
    return map as routes.Module['sourceMap'];
  }

  get original(): string | undefined {
    try {
      return fs.readFileSync(this.#file!, 'utf8').replace(/^\uFEFF/, '');
    } catch {
      return undefined;
    }
  }

  get importCalls(): routes.ImportCall[] {
    return this.module.blocks.map(this.view.importCall.of);
  }

  get importers(): routes.Module[] {
    const { moduleGraph } = this.view.compilation;
    const connections = [...moduleGraph.getIncomingConnections(this.module)];
    const origins = new Set(connections.flatMap(({ originModule }) => originModule ?? []));
    return Array.from(origins, this.view.module.of);
  }

  get parents(): routes.Module['parents'] {
    if (this.#parents) return this.#parents;
    const { view } = this;
    const parents = new Set<routes.Module | routes.ImportCall>();
    for (const connection of view.compilation.moduleGraph.getIncomingConnections(this.module)) {
      const { dependency, originModule } = connection;
      if (!dependency || !originModule || isWeak(connection)) continue;
      const block = view.blockOf(dependency, originModule);
      parents.add(block ? view.importCall.of(block) : view.module.of(originModule));
    }
    return (this.#parents = [...parents]);
  }

  get links(): routes.ModuleLinks {
    return (this.#links ??= this.view.linksOf(this.module));
  }

  get #file(): string | undefined {
    return this.resource?.replace(/\?.*/, '');
  }
}
