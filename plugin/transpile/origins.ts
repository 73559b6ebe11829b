/** From a place in an output file back to the user's sources. */
import { readFileSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { TraceMap, originalPositionFor } from '@jridgewell/trace-mapping';
import { escapeRegExp } from '../common/escape-regexp';
import { LineIndex } from '../common/line-index';
import type { Range } from '../common/splice';
import type { LoweredFile } from './lower/lower-files';
import { moduleIdOf, type Unit } from './lower/units';
import type { Bundle, SourceFile } from './types';

export interface Origins {
  /** The source files that went into a unit. Those of a shell are its inlined entry. */
  sourceFilesOf: (file: LoweredFile, unit: Unit) => SourceFile[];
  projectPath: (path: string) => string;
}

export function originsIn(bundle: Bundle, context: string): Origins {
  return {
    sourceFilesOf: ({ chunk }, unit) =>
      chunk ? bundle.sourceFilesOf(chunk.id, moduleIdOf(unit)) : [],
    projectPath: (path) => (isAbsolute(path) ? relative(context, path) : path).replaceAll(sep, '/'),
  };
}

/** `src/page.js:12`, by the source map if there is one, else by finding the text in the sources. */
export function placeOf(
  { sourceFilesOf, projectPath }: Origins,
  file: LoweredFile,
  unit: Unit,
  { start, end }: Range,
): string {
  const [line, column] = new LineIndex(file.content.text()).placeOf(unit.toFile(start));
  const map = file.content.map();
  const mapped = map && originalPositionFor(new TraceMap(map), { line: line + 1, column });
  if (mapped?.source) {
    const path = mapped.source.replace(/^.*!|^webpack:\/\/|\?.*$/g, '').replace(/^\.\//, '');
    return `${projectPath(path)}:${mapped.line}`;
  }

  const sources = sourceFilesOf(file, unit);
  const text = unit.code.slice(start, end).replace(/\n[^]*|\b\w*__webpack[^]*/i, '');
  const source =
    sources.find(({ code }) => lineOf(text, code)) ??
    (sources.length === 1 ? sources[0] : undefined);
  if (!source) return `${file.name}:${line + 1}`;
  const originalLine = lineOf(text, readIfPresent(source.path));
  return projectPath(source.path) + (originalLine ? `:${originalLine}` : '');
}

/** The first line of code, counted from 1, that holds `text` as a whole; else 0. */
function lineOf(text: string, code: string): number {
  const whole = new RegExp(`(?<![\\w$])${escapeRegExp(text)}`);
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
