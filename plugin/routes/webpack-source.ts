import { parse, type Comment, type Node, type Program } from 'acorn';
import type { Compilation, Dependency, Module, sources } from 'webpack';
import { groupBy } from '../common/collections';
import type { Link, SourceModule, Target } from './evaluator/source';
import type { Block } from './import-graph';

interface Code {
  text: string;
  parsed?: { ast: Program; comments: Comment[] };
}

/** What webpack's dependency classes have, beyond the type that they share. */
type AnyDependency = Dependency & {
  request?: string;
  userRequest?: string;
  range?: [number, number];
  expression?: unknown;
  options?: { request?: string; mode?: string };
};

// A module that a rebuild leaves alone keeps its source object, and so its syntax tree.
const codeBySource = new WeakMap<sources.Source, Code>();

/** Joins a module's code, as the loaders left it, to the dependencies that webpack found there. */
export class WebpackSource implements SourceModule {
  #requests: Map<string, Module> | undefined;
  #replacements: Map<number, AnyDependency[]> | undefined;
  #calls: Map<number, (Block | AnyDependency)[]> | undefined;

  constructor(
    readonly module: Module,
    private readonly compilation: Compilation,
    private readonly targetOf: (module: Module | null | undefined, request: string) => Target,
  ) {}

  get #code(): Code {
    const source = this.module.originalSource();
    if (!source) return { text: '' };
    if (!codeBySource.has(source)) {
      const text = source.source().toString();
      codeBySource.set(source, {
        text: this.module.type === 'json' ? `module.exports=${text}` : text,
      });
    }
    return codeBySource.get(source)!;
  }

  get text(): string {
    return this.#code.text;
  }

  get ast(): Program {
    return (this.#code.parsed ??= parseCode(this.text)).ast;
  }

  get comments(): Comment[] {
    return (this.#code.parsed ??= parseCode(this.text)).comments;
  }

  resolve(request: string): Target {
    if (!this.#requests) {
      this.#requests = new Map();
      for (const dependency of this.module.dependencies as AnyDependency[]) {
        const module = dependency.request && this.#moduleOf(dependency);
        if (module) this.#requests.set(dependency.request!, module);
      }
    }
    return this.targetOf(this.#requests.get(request), request);
  }

  replacementOf({ start, end }: Node): string | undefined {
    this.#replacements ??= groupBy(
      ((this.module.presentationalDependencies ?? []) as AnyDependency[]).filter(
        ({ expression, range }) => expression && typeof expression === 'string' && range,
      ),
      ({ range }) => range![0],
    );
    const code = this.#replacements.get(start)?.find(({ range }) => range![1] === end)?.expression;
    const { publicPath } = this.compilation.outputOptions;
    const isPublicPath = code === this.compilation.compiler.webpack.RuntimeGlobals.publicPath;
    return isPublicPath && publicPath !== 'auto' ? JSON.stringify(publicPath) : (code as string);
  }

  requestsAt(node: Node): Map<string, Link> | undefined {
    const links = new Map<string, Link>();
    const add = (dependency: AnyDependency, block?: Block): void => {
      const request = dependency.userRequest ?? dependency.request;
      if (request === undefined) return;
      links.set(request, { target: this.targetOf(this.#moduleOf(dependency), request), block });
    };
    const addBlock = (block: Block): void => block.dependencies.forEach((it) => add(it, block));

    for (const call of this.#callsAt(node)) {
      const context = 'options' in call && this.#moduleOf(call);
      if ('groupOptions' in call) addBlock(call);
      else if (!context) add(call);
      else {
        context.dependencies.forEach((dependency) => add(dependency));
        context.blocks.forEach(addBlock);
      }
    }
    return this.#callsAt(node).length > 0 ? links : undefined;
  }

  folderAt(node: Node): string | undefined {
    const context = this.#callsAt(node).find((call): call is AnyDependency => 'options' in call);
    return context?.options?.request?.replace(/\/?(\?.*)?$/, '');
  }

  #callsAt(node: Node): (Block | AnyDependency)[] {
    if (!this.#calls) {
      const lineStarts = [0];
      for (const end of this.text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) {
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
    return this.#calls.get(node.start) ?? [];
  }

  #moduleOf(dependency: Dependency): Module | null {
    return this.compilation.moduleGraph.getModule(dependency);
  }
}

function parseCode(text: string): NonNullable<Code['parsed']> {
  for (const sourceType of ['module', 'script'] as const) {
    const comments: Comment[] = [];
    try {
      const options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true } as const;
      return { ast: parse(text, { ...options, sourceType, onComment: comments }), comments };
    } catch {
      // Sloppy CommonJS parses as a script. For anything else, webpack reports the error.
    }
  }
  return { ast: parse('', { ecmaVersion: 'latest' }), comments: [] };
}
