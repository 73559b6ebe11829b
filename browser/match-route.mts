/** Literals in lower case, 0 for a parameter and 1 for a final `*`. */
export type Shape = (string | number)[];

/** `segments` are as the URL has them. */
export function matches(shape: Shape, segments: string[]): boolean {
  const hasRest = shape[shape.length - 1] === 1;
  const fits = (wanted: string | number, index: number): boolean =>
    wanted === 1 || (index < segments.length && (!wanted || wanted === textOf(segments[index]!)));
  return (hasRest || shape.length == segments.length) && shape.every(fits);
}

function textOf(segment: string): string {
  try {
    segment = decodeURIComponent(segment);
  } catch {
    // A segment such as `100%` stands for itself.
  }
  return segment.toLowerCase();
}
