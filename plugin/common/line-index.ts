/** Converts between positions in a text and its lines and columns, all counted from 0. */
export class LineIndex {
  readonly #starts = [0];

  constructor(text: string, lineBreak = /\n/g) {
    for (const { index, 0: found } of text.matchAll(lineBreak))
      this.#starts.push(index + found.length);
  }

  positionOf(line: number, column: number): number {
    return (this.#starts[line] ?? 0) + column;
  }

  placeOf(position: number): [line: number, column: number] {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#starts[middle] as number) <= position) low = middle;
      else high = middle - 1;
    }
    return [low, position - (this.#starts[low] as number)];
  }
}
