import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { LineIndex } from '../../common/line-index';

/** The offsets of one place in the output and in the input. */
export interface Anchor {
  output: number;
  input: number;
}

/** A source map as JSON. `anchors` are in the output's order. */
export function mapOf(output: string, input: string, anchors: Anchor[]): string {
  const [outputLines, inputLines] = [new LineIndex(output), new LineIndex(input)];
  const lines: SourceMapSegment[][] = [];
  for (const anchor of anchors) {
    const [line, column] = outputLines.placeOf(anchor.output);
    while (lines.length <= line) lines.push([]);
    lines[line]!.push([column, 0, ...inputLines.placeOf(anchor.input)]);
  }
  return JSON.stringify({ version: 3, sources: [''], names: [], mappings: encode(lines) });
}
