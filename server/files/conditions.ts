// Conditional and range requests, by RFC 9110, 13 and 14. No file has a Last-Modified, since
// reproducible images give all releases one date, so conditions on dates do not apply.
import type { IncomingHttpHeaders } from 'node:http';
import parseRange from 'range-parser';
import type { DiskFile } from './folder';

export interface Extent {
  start: number;
  length: number;
}

/** The status for a request whose condition does not hold. */
export function failedCondition(
  { 'if-match': required, 'if-none-match': held }: IncomingHttpHeaders,
  { etag }: DiskFile,
): 304 | 412 | undefined {
  if (required !== undefined && !lists(required, etag)) return 412;
  if (held !== undefined && (lists(held, etag) || lists(held, `W/${etag}`))) return 304;
  return undefined;
}

function lists(header: string, etag: string): boolean {
  return header === '*' || header.split(',').some((item) => item.trim() === etag);
}

/** One range of bytes. A request for several, or a malformed one, gets the whole file. */
export function requestedRange(
  { range, 'if-range': condition }: IncomingHttpHeaders,
  { size, etag }: DiskFile,
): Extent | 'unsatisfiable' | undefined {
  if (!range || !/^bytes=/i.test(range) || size === 0) return undefined;
  if (condition && condition !== etag) return undefined;
  // range-parser refuses a suffix that is longer than the file.
  const clamped = range.replace(/(?<=[=,]\s?-)\d+/g, (bytes) => `${Math.min(size, Number(bytes))}`);
  const ranges = parseRange(size, clamped);
  if (ranges === -1) return 'unsatisfiable';
  if (ranges === -2 || ranges.length > 1) return undefined;
  const { start, end } = ranges[0]!;
  return { start, length: end - start + 1 };
}
