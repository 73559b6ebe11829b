// Regular expressions that PCRE and RE2 read alike. None holds a quote or a space.
import { FILE_EXTENSIONS, type Purpose } from '../../manifest/navigation';
import { decodeSegment } from '../../manifest/route-path';
import { escapeText } from '../../manifest/segment-pattern';
import type { Site } from '../../manifest/site';

/** NGINX reads a parameter into a buffer of 4 KB, and a pattern needs some room around it. */
export const MAX_PATTERN_BYTES = 3600;

/** `HIDDEN_PATH`. It alone has a lookahead, which RE2 lacks. */
export const HIDDEN = '/\\.(?!well-known/)';

/** The end of a path that names a file. */
export const FILE_ENDING = `\\.(?i:${FILE_EXTENSIONS.join('|')})\\z`;

/**
 * `purposeOf`, for the values of Sec-Fetch-Dest, Sec-Fetch-Mode and Accept with `>` between them.
 * The first that matches holds, and with none the purpose is `data`.
 */
export const PURPOSES: [pattern: string, purpose: Purpose][] = [
  ['^(?:document|iframe|frame)>|^empty>navigate>', 'navigation'],
  ['^empty>', 'data'],
  ['^[^>]', 'subresource'],
  ['^>[^>]*>(?:.*text/html|(?:\\*/\\*)?\\z)', 'page'],
];

/** Captures the path of a raw URL that must not be decoded to find its route. See `routeRules`. */
export const KEEPS_ESCAPES = '([^?]*%2[5Ff][^?]*)';

/** Captures a raw URL's path after its first slashes, with two of which it would name a host. */
export const LOCAL_PATH = '/+([^/?\\x00-\\x20\\x5c][^?]*)';

export function anyOf(texts: Iterable<string>): string {
  const patterns = [...texts].map(escapeText);
  return patterns.length === 1 ? patterns[0]! : `(?:${patterns.join('|')})`;
}

/** Patterns that together match just these texts, each short enough for a config. */
export function anyOfMany(texts: Iterable<string>): string[] {
  const runs: string[][] = [];
  let room = 0;
  for (const text of texts) {
    const bytes = Buffer.byteLength(escapeText(text)) + 1;
    if (bytes > room) {
      runs.push([]);
      room = MAX_PATTERN_BYTES;
    }
    runs.at(-1)!.push(text);
    room -= bytes;
  }
  return runs.map(anyOf);
}

/** The start of a decoded path that is `folder` or lies in it. */
export function within(folder: string): string {
  return `${escapeText(folder.replace(/\/$/, ''))}(?:/|\\z)`;
}

export function withinBase({ base }: Site): string {
  return `(?i:${within(decodeSegment(base))})`;
}

/** The decoded paths at which no server may send a private file. */
export function privatePaths({ mounts, privateFiles }: Site): string[] {
  return anyOfMany(privateFiles).map((names) => `^${anyOf(mounts)}(?i:${names})\\z`);
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return [...groups];
}
