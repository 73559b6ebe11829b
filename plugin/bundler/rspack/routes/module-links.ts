import path from 'node:path';
import type { AsyncDependenciesBlock as Block, Dependency, Module } from 'webpack';
import { groupBy } from '../../../common/collections';
import type * as routes from '../../../routes/module-graph';
import { callAt, type Call } from './calls';
import type { RspackModuleGraph } from './module-graph';

type Requesting = Dependency & { request?: string };

/** A dependency that the source names, and the block that loads it if it is lazy. */
interface Link {
  dependency: Requesting;
  block?: Block;
}

const LONGEST_DEFINED_NAME = 100;
const CONTEXT_TYPES: Record<string, RegExp> = {
  import: /^import context$/,
  require: /^(cjs|commonjs) require context$/,
  'require.context': /^require\.context$/,
  'import.meta.glob': /^import\.meta\.glob$/,
  'import.meta.webpackContext': /^import\.meta\.(webpack)?context$/i,
};

/** Rspack does not tell where in the source a call stands, so a call is known by what it asks for. */
export class RequestLinks implements routes.ModuleLinks {
  readonly #found = new Map<number, routes.Request[] | undefined>();
  #text: string | undefined;
  #static: Map<string | undefined, Requesting[]> | undefined;
  #lazy: Map<string | undefined, Link[]> | undefined;

  constructor(
    private readonly module: Module,
    private readonly view: RspackModuleGraph,
  ) {}

  resolve(request: string): routes.Module | undefined {
    const [found] = this.#staticFor(request).flatMap((it) => this.#moduleOf(it) ?? []);
    return found && this.view.module.of(found);
  }

  replacementAt(start: number, end: number): string | undefined {
    if (end - start > LONGEST_DEFINED_NAME) return undefined;
    return this.view.definitions.get(this.#source.slice(start, end));
  }

  requestsAt(start: number): routes.Request[] | undefined {
    if (!this.#found.has(start)) {
      const call = callAt(this.#source, start);
      const requests = call && (this.#requestsOfContext(call) ?? this.#requestsOf(call, start));
      this.#found.set(start, requests);
    }
    return this.#found.get(start);
  }

  folderAt(start: number): string | undefined {
    const call = callAt(this.#source, start);
    return call && this.#contextOf(call) && folderOf(call);
  }

  #requestsOf({ callee, request, texts }: Call, start: number): routes.Request[] | undefined {
    this.#lazy ??= groupBy(linksOf(this.module.blocks), ({ dependency }) => dependency.request);
    if (callee === 'require.ensure' || (callee === 'require' && texts.length > 0)) {
      const isLazy = callee !== 'require' || /^require\s*\(\s*\[/.test(this.#source.slice(start));
      const link = isLazy && texts.flatMap((text) => this.#lazy!.get(text) ?? [])[0];
      return link ? [this.#requestOf(link)] : undefined;
    }
    if (callee !== 'import' || request === undefined) return undefined;

    const isEager = /webpackMode\s*:\s*["'`]eager/.test(callAt(this.#source, start)!.code);
    const lazy = isEager ? [] : (this.#lazy.get(request) ?? []);
    const eager = this.#staticFor(request).filter(({ type }) => type === 'import() eager');
    // Several calls for one module have their blocks in the order of the source.
    const turn = lazy.length > 1 ? this.#callsBefore(start, request) : 0;
    const link = lazy[turn] ?? lazy.at(-1) ?? (eager[0] && { dependency: eager[0] });
    return link && [this.#requestOf(link)];
  }

  #callsBefore(start: number, request: string): number {
    const calls = [...this.#source.slice(0, start).matchAll(/(?<!^\s*(\/\/|\*).*)\bimport\s*\(/gm)];
    return calls.filter(({ index }) => callAt(this.#source, index)?.request === request).length;
  }

  #requestsOfContext(call: Call): routes.Request[] | undefined {
    const context = this.#contextOf(call);
    if (!context) return undefined;
    const eager = context.dependencies.map((dependency) => ({ dependency }));
    const requests = [...eager, ...linksOf(context.blocks)].map((it) => this.#requestOf(it));
    if (call.callee !== 'import.meta.glob') return requests;
    // A glob's keys start as its pattern does.
    const folder = folderOf(call);
    return requests
      .map((it) => ({ ...it, request: it.request.replace(/^\.(?=\/)/, () => folder) }))
      .sort((a, b) => (a.request < b.request ? -1 : 1));
  }

  /** A context's identifier holds its folder, its mode and its pattern. The best match is the one. */
  #contextOf(call: Call): Module | undefined {
    const type = CONTEXT_TYPES[call.callee];
    const isPlain = /^(import|require)$/.test(call.callee) && call.request !== undefined;
    if (!type || isPlain) return undefined;
    const dependencies = this.module.dependencies.filter((it) => type.test(it.type));
    const contexts = [...new Set(dependencies.flatMap((it) => this.#moduleOf(it) ?? []))];

    const folder = folderOf(call);
    const ending =
      path.sep + path.normalize(folder).replace(/^(\.+[\\/]?)+|^[@~][^\\/]*[\\/]?/, '');
    const exact = folder.startsWith('.') && path.resolve(this.module.context ?? '', folder);
    const mode = /\b(lazy-once|lazy|eager|weak)\b/.exec(call.code)?.[1];
    const scored = contexts.flatMap((context) => {
      const [directory = '', ownMode, ...rest] = context.identifier().split('|');
      const place = path.resolve(directory.replace(/\?.*/, ''));
      if (exact ? place !== exact : contexts.length > 1 && !(place + path.sep).includes(ending))
        return [];
      const pattern = rest.join('|').replaceAll('\\', '');
      const parts = call.texts.map((text) => text.replace(`${folder}/`, '').replaceAll('\\', ''));
      const matched = parts.filter((part) => pattern.includes(part)).join('').length;
      const isUsual = ownMode === (call.callee.startsWith('require') ? 'sync' : 'lazy');
      const sameMode = mode
        ? ownMode === mode || (mode === 'eager' && ownMode === 'sync')
        : isUsual;
      return { context, score: matched + Number(sameMode) - pattern.length / 1e4 };
    });
    return scored.sort((a, b) => b.score - a.score)[0]?.context;
  }

  #requestOf({ dependency, block }: Link): routes.Request {
    const found = this.#moduleOf(dependency);
    return {
      request: dependency.request!,
      module: found ? this.view.module.of(found) : undefined,
      importCall: block && this.view.importCall.of(block),
    };
  }

  #staticFor(request: string): Requesting[] {
    this.#static ??= groupBy(this.module.dependencies as Requesting[], (it) => it.request);
    return this.#static.get(request) ?? [];
  }

  #moduleOf(dependency: Dependency): Module | null {
    return this.view.compilation.moduleGraph.getModule(dependency);
  }

  get #source(): string {
    return (this.#text ??= this.view.module.of(this.module).source?.read() ?? '');
  }
}

function linksOf(blocks: Block[]): Link[] {
  return blocks.flatMap((block) => block.dependencies.map((dependency) => ({ dependency, block })));
}

/** The folder as the call writes it, without a final slash. */
function folderOf({ callee, texts: [first = ''] }: Call): string {
  if (/context$/i.test(callee)) return first.replace(/\/$/, '');
  const fixed = callee === 'import.meta.glob' ? first.replace(/[*?[{(!].*/, '') : first;
  return fixed.includes('/') ? fixed.slice(0, fixed.lastIndexOf('/')) : '.';
}
