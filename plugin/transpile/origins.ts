/** From a place in an output file back to the user's sources. */
import { readFileSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import type { Compilation, Module } from 'webpack';
import { LineIndex } from './lower/line-index';
import type { LoweredFile } from './lower/lower-files';
import { unitIdOf, type Range, type Unit } from './lower/units';

export interface SourceFile {
  path: string;
  /** As the loaders left it. */
  code: string;
}

/** The source files that went into a unit. Those of a shell are its inlined entry. */
export function sourceFilesOf(
  { chunkGraph }: Compilation,
  { chunk }: LoweredFile,
  unit: Unit,
): SourceFile[] {
  if (!chunk) return [];
  const modules =
    unit.kind === 'factory'
      ? chunkGraph
          .getChunkModules(chunk)
          .filter((module) => unitIdOf(chunkGraph.getModuleId(module)) === unit.id)
      : [...chunkGraph.getChunkEntryModulesIterable(chunk)];
  return modules
    .flatMap((module: Module & { modules?: Module[] }) => module.modules ?? module)
    .flatMap((module) => {
      const path = module.nameForCondition();
      const code = module.type.startsWith('javascript') && module.originalSource()?.source();
      return path && code ? { path, code: code.toString() } : [];
    });
}

export function projectPath({ compiler }: Compilation, path: string): string {
  return (isAbsolute(path) ? relative(compiler.context, path) : path).replaceAll(sep, '/');
}

/** `src/page.js:12`, by the source map if there is one, else by finding the text in the sources. */
export function placeOf(
  compilation: Compilation,
  file: LoweredFile,
  unit: Unit,
  { start, end }: Range,
): string {
  const [line, column] = new LineIndex(file.source.source().toString()).placeOf(unit.toFile(start));
  const map = file.source.map();
  const mapped =
    map && originalPositionFor(new TraceMap({ ...map, version: 3 }), { line: line + 1, column });
  if (mapped?.source) {
    const path = mapped.source.replace(/^.*!|^webpack:\/\/|\?.*$/g, '').replace(/^\.\//, '');
    return `${projectPath(compilation, path)}:${mapped.line}`;
  }

  const sources = sourceFilesOf(compilation, file, unit);
  const text = unit.code.slice(start, end).replace(/\n[^]*|\b\w*__webpack[^]*/i, '');
  const source =
    sources.find(({ code }) => lineOf(text, code)) ??
    (sources.length === 1 ? sources[0] : undefined);
  if (!source) return `${file.name}:${line + 1}`;
  const originalLine = lineOf(text, readIfPresent(source.path));
  return projectPath(compilation, source.path) + (originalLine ? `:${originalLine}` : '');
}

/** The first line of code, counted from 1, that holds `text` as a whole; else 0. */
function lineOf(text: string, code: string): number {
  const whole = new RegExp(`(?<![\\w$])${text.replace(/[^\w\s]/g, '\\$&')}`);
  return (
    code.split('\n').findIndex((line) => !/^\s*(\/\/|\/?\*)/.test(line) && whole.test(line)) + 1
  );
}

function readIfPresent(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
