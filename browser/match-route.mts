/** Literals in lower case, 0 for a parameter, 1 for a final `*`, and patterns. */
export type Shape = (string | number | Pattern)[];

/** A regular expression for one segment, or with 1 for all that are left. */
type Pattern = [source: string, spans?: 1];

declare const PATTERNS: boolean;

/** `segments` are as the URL has them. */
export function matches(shape: Shape, segments: string[]): boolean {
  const hasRest = shape[shape.length - 1] === 1;
  const fits = (wanted: Shape[number], index: number): boolean =>
    PATTERNS && typeof wanted == 'object'
      ? (wanted[1] || index < segments.length) &&
        RegExp(wanted[0], 'i').test(wanted[1] ? segments.slice(index).join('/') : segments[index]!)
      : wanted === 1 ||
        (index < segments.length && (!wanted || wanted === textOf(segments[index]!)));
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
