import fs from 'node:fs';
import path from 'node:path';
import type {
  AsyncDependenciesBlock as Block,
  Compilation,
  Dependency,
  Module,
  NormalModule,
} from 'webpack';
import type { SourceText } from '../../../common/source-text';
import type * as routes from '../../../routes/module-graph';
import { sourceTextOf } from '../source-text';
import { Views } from '../views';
import { DependencyLinks } from './module-links';
import { resourceOf } from './resource';

/** A compilation as the routes stage sees it. No source is read before the stage asks for it. */
export class ModuleGraphView implements routes.ModuleGraph {
  readonly module = new Views<Module, routes.Module>((it) => new ModuleView(it, this));
  readonly importCall = new Views<Block, routes.ImportCall>((block) => ({
    importer: this.module.of(block.getRootBlock() as Module),
    target: this.#modulesOf(block.dependencies)[0],
    isWorker: Boolean(block.groupOptions.entryOptions),
  }));
  readonly context: string;
  readonly modules: routes.Module[];

  constructor(readonly compilation: Compilation) {
    this.context = compilation.compiler.context;
    this.modules = Array.from(compilation.modules, this.module.of);
  }

  get entries(): Map<string, routes.Module[]> {
    const { entries, globalEntry } = this.compilation;
    return new Map(
      [...entries].map(([name, { dependencies }]) => [
        name,
        this.#modulesOf([...globalEntry.dependencies, ...dependencies]),
      ]),
    );
  }

  get hasErrors(): boolean {
    const { errors, modules } = this.compilation;
    return errors.length > 0 || [...modules].some((module) => module.getNumberOfErrors() > 0);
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

  /**
   * Extracted CSS that comes from the cache carries the files that it names, but their modules are
   * not built again. A stand-in has all that later stages ask of one: its source and its file.
   */
  cachedAsset(file: string): routes.Module | undefined {
    const { compiler, modules } = this.compilation;
    for (const { buildInfo } of modules) {
      for (const [filename, info] of buildInfo?.assetsInfo ?? []) {
        const source = info?.sourceFilename?.replace(/\?.*/, '');
        if (source === undefined || path.resolve(this.context, source) !== file) continue;
        const standIn = new compiler.webpack.Module('asset/resource');
        Object.assign(standIn, { buildInfo: { filename }, nameForCondition: () => file });
        return this.module.of(standIn);
      }
    }
    return undefined;
  }

  #modulesOf(dependencies: Dependency[]): routes.Module[] {
    const { moduleGraph } = this.compilation;
    return dependencies.flatMap((it) => moduleGraph.getModule(it) ?? []).map(this.module.of);
  }
}

class ModuleView implements routes.Module {
  readonly resource: string | undefined;
  #links: routes.ModuleLinks | undefined;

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
    const { requestShortener } = this.view.compilation;
    return requestShortener.shorten(this.#file) ?? this.module.readableIdentifier(requestShortener);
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
    return sourceTextOf(this.module);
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
    const origins = [...moduleGraph.getIncomingConnectionsByOriginModule(this.module).keys()];
    return origins.flatMap((origin) => (origin ? this.view.module.of(origin) : []));
  }

  get parents(): (routes.Module | routes.ImportCall)[] {
    const { moduleGraph } = this.view.compilation;
    const connections = moduleGraph.getIncomingConnections(this.module);
    const parents = new Set<Block | Module>();
    for (const { dependency, originModule, weak } of connections) {
      if (!dependency || !originModule || weak) continue;
      const block = moduleGraph.getParentBlock(dependency) as Block | Module | undefined;
      parents.add(block ?? originModule);
    }
    return [...parents].map((parent) =>
      'groupOptions' in parent ? this.view.importCall.of(parent) : this.view.module.of(parent),
    );
  }

  get links(): routes.ModuleLinks {
    return (this.#links ??= new DependencyLinks(this.module, this.view));
  }

  get #file(): string | undefined {
    return this.resource?.replace(/\?.*/, '');
  }
}
