/** Text as it is requested, and the index of each of the page's path segments that goes between. */
export type DataParts = (string | number)[];

/** The page's twin of the servers' `dataUrl`. Nothing, if a value could not stay one segment. */
export function dataUrl(parts: DataParts, segments: string[]): string | undefined {
  try {
    return parts
      .map((part) => (typeof part == 'string' ? part : asValue(segments[part]!)))
      .join('');
  } catch {
    return undefined;
  }
}

function asValue(segment: string): string {
  const value = decodeURIComponent(segment);
  if (value == '.' || value == '..') throw value;
  return encodeURIComponent(value);
}
