import { parse, type Comment, type Node, type Program } from 'acorn';
import type { SourceText } from '../common/source-text';
import type { Link, SourceModule, Target } from './evaluator/source';
import type { Module } from './module-graph';
import { packageOfModule } from './packages';

interface Code {
  text: string;
  parsed?: { ast: Program; comments: Comment[]; hasFailed?: boolean };
}

// A module that a rebuild leaves alone keeps its source object, and so its syntax tree.
const codeBySource = new WeakMap<SourceText, Code>();

/** Joins a module's code, as the loaders left it, to the links that the bundler found there. */
export class ModuleSource implements SourceModule {
  reexportsRouter = false;
  #original?: string;

  constructor(
    readonly module: Module,
    private readonly targetOf: (module: Module | undefined, request: string) => Target,
  ) {}

  get #code(): Code {
    const { source, language } = this.module;
    if (!source) return { text: '' };
    if (!codeBySource.has(source)) {
      const text = source.read();
      codeBySource.set(source, { text: language === 'json' ? `module.exports=${text}` : text });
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

  /** Its syntax tree was asked for, and is empty because the text could not be parsed. */
  get isUnparsed(): boolean {
    const { source } = this.module;
    return source !== undefined && codeBySource.get(source)?.parsed?.hasFailed === true;
  }

  isAuthors(name: string): boolean {
    // A package, or a file that no loader changed, may be a compiler's output already.
    if (packageOfModule(this.module)) return false;
    const original = (this.#original ??= this.module.original ?? this.text);
    const declarations =
      original === this.text ? [] : original.matchAll(/\b(?:function|const|let|var)\s+(_[\w$]+)/g);
    return [...declarations].some(([, declared]) => declared === name);
  }

  resolve(request: string): Target {
    return this.targetOf(this.module.links.resolve(request), request);
  }

  replacementOf({ start, end }: Node): string | undefined {
    return this.module.links.replacementAt(start, end);
  }

  requestsAt({ start }: Node): Map<string, Link> | undefined {
    const requests = this.module.links.requestsAt(start);
    if (!requests) return undefined;
    return new Map(
      requests.map(({ request, module, importCall }) => [
        request,
        { target: this.targetOf(module, request), importCall },
      ]),
    );
  }

  folderAt({ start }: Node): string | undefined {
    return this.module.links.folderAt(start);
  }
}

export function moduleOf(source: SourceModule): Module {
  return (source as ModuleSource).module;
}

function parseCode(text: string): NonNullable<Code['parsed']> {
  for (const sourceType of ['module', 'script'] as const) {
    const comments: Comment[] = [];
    try {
      const options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true } as const;
      return { ast: parse(text, { ...options, sourceType, onComment: comments }), comments };
    } catch {
      // Sloppy CommonJS parses as a script. For anything else, the bundler reports the error.
    }
  }
  return { ast: parse('', { ecmaVersion: 'latest' }), comments: [], hasFailed: true };
}
