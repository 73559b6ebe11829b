import type { AsyncDependenciesBlock as Block, Compilation, Dependency, Module } from 'webpack';
import { groupBy } from '../../../common/collections';
import type * as routes from '../../../routes/module-graph';
import { sourceTextOf } from '../../shared/source-text';
import type { Views } from '../../shared/views';

/** What webpack's dependency classes have, beyond the type that they share. */
type AnyDependency = Dependency & {
  request?: string;
  userRequest?: string;
  range?: [number, number];
  expression?: unknown;
  options?: { request?: string; mode?: string };
};

interface GraphViews {
  compilation: Compilation;
  module: Views<Module, routes.Module>;
  importCall: Views<Block, routes.ImportCall>;
}

/** Finds the dependencies of a module by their request, or by their place in its code. */
export class DependencyLinks implements routes.ModuleLinks {
  #requests: Map<string, Module> | undefined;
  #replacements: Map<number, AnyDependency[]> | undefined;
  #calls: Map<number, (Block | AnyDependency)[]> | undefined;

  constructor(
    private readonly module: Module,
    private readonly view: GraphViews,
  ) {}

  resolve(request: string): routes.Module | undefined {
    if (!this.#requests) {
      this.#requests = new Map();
      for (const dependency of this.module.dependencies as AnyDependency[]) {
        const module = dependency.request && this.#moduleOf(dependency);
        if (module) this.#requests.set(dependency.request!, module);
      }
    }
    const found = this.#requests.get(request);
    return found && this.view.module.of(found);
  }

  replacementAt(start: number, end: number): string | undefined {
    this.#replacements ??= groupBy(
      ((this.module.presentationalDependencies ?? []) as AnyDependency[]).filter(
        ({ expression, range }) => expression && typeof expression === 'string' && range,
      ),
      ({ range }) => range![0],
    );
    const code = this.#replacements.get(start)?.find(({ range }) => range![1] === end)?.expression;
    const { outputOptions, compiler } = this.view.compilation;
    const { publicPath } = outputOptions;
    const isPublicPath = code === compiler.webpack.RuntimeGlobals.publicPath;
    return isPublicPath && publicPath !== 'auto' ? JSON.stringify(publicPath) : (code as string);
  }

  requestsAt(start: number): routes.Request[] | undefined {
    const calls = this.#callsAt(start);
    if (calls.length === 0) return undefined;

    const requestOf = (dependency: AnyDependency, block?: Block): routes.Request[] => {
      const request = dependency.userRequest ?? dependency.request;
      if (request === undefined) return [];
      const found = this.#moduleOf(dependency);
      const module = found ? this.view.module.of(found) : undefined;
      return [{ request, module, importCall: block && this.view.importCall.of(block) }];
    };
    const requestsOf = (block: Block): routes.Request[] =>
      block.dependencies.flatMap((it) => requestOf(it, block));

    return calls.flatMap((call) => {
      if ('groupOptions' in call) return requestsOf(call);
      const context = 'options' in call && this.#moduleOf(call);
      if (!context) return requestOf(call);
      const eager = context.dependencies.flatMap((it) => requestOf(it));
      return [...eager, ...context.blocks.flatMap(requestsOf)];
    });
  }

  folderAt(start: number): string | undefined {
    const context = this.#callsAt(start).find((call): call is AnyDependency => 'options' in call);
    return context?.options?.request?.replace(/\/?(\?.*)?$/, '');
  }

  #callsAt(start: number): (Block | AnyDependency)[] {
    if (!this.#calls) {
      const text = sourceTextOf(this.module)?.read() ?? '';
      const lineStarts = [0];
      for (const end of text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) {
        lineStarts.push(end.index + end[0].length);
      }
      const { blocks, dependencies } = this.module;
      const calls = (dependencies as AnyDependency[]).filter(
        ({ options, type }) => options?.mode || type === 'import() eager',
      );
      this.#calls = groupBy([...blocks, ...calls], ({ loc }) =>
        loc && 'start' in loc ? lineStarts[loc.start.line - 1]! + loc.start.column! : -1,
      );
    }
    return this.#calls.get(start) ?? [];
  }

  #moduleOf(dependency: Dependency): Module | null {
    return this.view.compilation.moduleGraph.getModule(dependency);
  }
}
