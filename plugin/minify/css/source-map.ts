import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';

/** The offsets of one place in the output and in the input. */
export interface Anchor {
  output: number;
  input: number;
}

/** A source map as JSON. Both offsets of `anchors` ascend. */
export function mapOf(output: string, input: string, anchors: Anchor[]): string {
  const [placeInOutput, placeInInput] = [cursorIn(output), cursorIn(input)];
  const lines: SourceMapSegment[][] = [];
  for (const anchor of anchors) {
    const [line, column] = placeInOutput(anchor.output);
    while (lines.length <= line) lines.push([]);
    lines[line]!.push([column, 0, ...placeInInput(anchor.input)]);
  }
  return JSON.stringify({ version: 3, sources: [''], names: [], mappings: encode(lines) });
}

function cursorIn(text: string): (offset: number) => [line: number, column: number] {
  let line = 0;
  let start = 0;
  let next = text.indexOf('\n');
  return (offset) => {
    for (; next >= 0 && next < offset; next = text.indexOf('\n', start)) {
      line++;
      start = next + 1;
    }
    return [line, offset - start];
  };
}
