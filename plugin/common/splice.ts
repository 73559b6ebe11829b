/**
 * Not magic-string with @jridgewell/remapping: on the demo they take three times the CPU, and they
 * cannot map within new text, which here is often a whole lowered module.
 */
import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { LineIndex } from './line-index';

export interface Range {
  start: number;
  end: number;
}

export interface Edit extends Range {
  code: string;
  /** Triples: a line and a column in `code`, and the position in the old text that they stem from. */
  origins?: number[];
}

/** `edits` must be in order, and not overlap. */
export function spliceText(text: string, edits: Edit[]): string {
  let position = 0;
  const parts = edits.flatMap(({ start, end, code }) => {
    const kept = text.slice(position, start);
    position = end;
    return [kept, code];
  });
  return parts.join('') + text.slice(position);
}

/** The mappings of the edited text: kept text keeps its own, and new text gets those it stems from. */
export function spliceMappings(text: string, mappings: string, edits: Edit[]): string {
  const old = decode(mappings);
  const oldLines = new LineIndex(text);
  const lines: SourceMapSegment[][] = [[]];
  let column = 0;

  const add = (line: number, at: number, from: SourceMapSegment | undefined): void => {
    const segments = lines[line] as SourceMapSegment[];
    if (segments.at(-1)?.[0] === at) segments.pop();
    if (from || segments.length > 0)
      segments.push([at, ...(from?.slice(1) ?? [])] as SourceMapSegment);
  };
  const segmentAt = (position: number): SourceMapSegment | undefined => {
    const [line, at] = oldLines.placeOf(position);
    return lastAtOrBefore(old[line] ?? [], at);
  };

  function keep(start: number, end: number): void {
    const [firstLine, firstColumn] = oldLines.placeOf(start);
    const [lastLine, lastColumn] = oldLines.placeOf(end);
    if (start < end) add(lines.length - 1, column, segmentAt(start));
    for (let line = firstLine; line <= lastLine; line++) {
      if (line > firstLine) lines.push([]);
      const shift = line === firstLine ? column - firstColumn : 0;
      for (const segment of old[line] ?? []) {
        if (line === firstLine && segment[0] <= firstColumn) continue;
        if (line === lastLine && segment[0] >= lastColumn) break;
        add(lines.length - 1, segment[0] + shift, segment);
      }
    }
    column = firstLine === lastLine ? column + lastColumn - firstColumn : lastColumn;
  }

  function insert({ code, origins = [] }: Edit): void {
    const first = lines.length - 1;
    const newLines = code.split('\n');
    if (code) add(first, column, undefined);
    for (let i = 1; i < newLines.length; i++) lines.push([]);
    for (let i = 0; i < origins.length; i += 3) {
      const [line, at, from] = origins.slice(i, i + 3) as [number, number, number];
      add(first + line, line === 0 ? column + at : at, segmentAt(from));
    }
    column = (newLines.length === 1 ? column : 0) + (newLines.at(-1)?.length ?? 0);
  }

  let position = 0;
  for (const edit of edits) {
    keep(position, edit.start);
    insert(edit);
    position = edit.end;
  }
  keep(position, text.length);
  return encode(lines);
}

function lastAtOrBefore(
  segments: SourceMapSegment[],
  column: number,
): SourceMapSegment | undefined {
  let [low, high] = [0, segments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((segments[middle] as SourceMapSegment)[0] <= column) low = middle + 1;
    else high = middle;
  }
  return segments[low - 1];
}
