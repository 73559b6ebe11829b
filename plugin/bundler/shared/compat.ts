/**
 * Rspack follows webpack's plugin API, so the code in this folder is written against webpack's
 * types. Where Rspack lacks a member, these work it out from what it has.
 */
import { isAbsolute, relative } from 'node:path';
import type {
  Chunk,
  Compilation,
  Compiler,
  Dependency,
  Module,
  ModuleGraphConnection,
} from 'webpack';

export function isRspack(compiler: Compiler): boolean {
  return 'rspack' in compiler;
}

/** What a chunk in the form of an ES module may export. An older webpack does not tell. */
export function chunkExportsOf(compiler: Compiler): string[] | undefined {
  if (isRspack(compiler))
    return ['__rspack_esm_ids', '__webpack_modules__', '__rspack_esm_runtime'];
  const { esmIds, esmModules, esmRuntime } = compiler.webpack.RuntimeGlobals;
  return esmIds ? [esmIds, esmModules, esmRuntime] : undefined;
}

/** As users write it in the config: `./src/page.js`. */
export function shorten({ compiler, requestShortener }: Compilation, file: string): string {
  if (requestShortener) return requestShortener.shorten(file)!;
  if (!isAbsolute(file)) return file;
  const path = relative(compiler.context, file).replaceAll('\\', '/');
  return path.startsWith('../') ? path : `./${path}`;
}

export function sourceTypesOf(module: Module): ReadonlySet<string> {
  if (module.getSourceTypes) return module.getSourceTypes();
  const { type } = module;
  if (/^(javascript\/|json$|asset(\/|$))/.test(type)) return new Set(['javascript']);
  return new Set([/^css(?!\/mini-extract)/.test(type) ? 'css' : type]);
}

/** What an entry starts with, after what plugins have added to every entry. */
export function dependenciesOfEntry(compilation: Compilation, name: string): Dependency[] {
  const { globalEntry, entries } = compilation;
  return [...(globalEntry?.dependencies ?? []), ...(entries.get(name)?.dependencies ?? [])];
}

/** It names a module without bringing it along. */
export function isWeak({ weak, dependency }: ModuleGraphConnection): boolean {
  return weak ?? /\bweak\b/.test(dependency!.type);
}

export function hasAsyncChunks(chunk: Chunk): boolean {
  return chunk.hasAsyncChunks?.() ?? [...chunk.getAllAsyncChunks()].length > 0;
}
