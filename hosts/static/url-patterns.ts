// Regular expressions for a percent-encoded path after its first slash. JavaScript, PCRE and RE2
// read them alike, and none captures.
import { extensionOf } from '../../manifest/media-types';
import { NAMES_FILE } from '../../manifest/navigation';
import type { Shape } from '../../manifest/route-path';
import { compilePattern, escapeText, portablePattern } from '../../manifest/segment-pattern';
import type { Site } from '../../manifest/site';
import { encodeSegment } from '../../manifest/url-path';

/** A last segment that cannot be a file's name. */
export const WITHOUT_DOT = '[^/.]+';
export const ANY_SEGMENT = '[^/]+';

export function pathPattern(path: string): string {
  return literal(path.slice(1));
}

/** `last` is the pattern for a wildcard's last segment. */
export function shapePattern(prefix: string, shape: Shape, last: string): string {
  const parts = shape.map((segment, index) => {
    if (segment.kind === 'literal') return `/${literal(encodeSegment(segment.text))}`;
    const { kind, pattern } = segment;
    if (kind === 'rest') {
      if (!pattern) return `(?:/(?:.*/)?${last})?`;
      return `(?:/${portablePattern(pattern, true)})${compilePattern(pattern)('') ? '?' : ''}`;
    }
    if (pattern) return `/${portablePattern(pattern, false)}`;
    return `/${index === shape.length - 1 ? last : ANY_SEGMENT}`;
  });
  const whole = literal(prefix.slice(0, -1)) + parts.join('');
  // At the root, the slash that the host's syntax supplies is also that of the wildcard.
  return whole === '' ? '' : `${whole.replace(/^(\(\?:)?\//, '$1')}/?`;
}

/** A last segment that does not end like one of the build's files. RE2 has no lookahead. */
export function notAFile({ manifest }: Site): string {
  const names = Object.keys(manifest.assets).filter((name) => NAMES_FILE.test(name));
  const extensions = new Set(['js', 'mjs', 'css', 'map', 'json', 'ico', ...names.map(extensionOf)]);
  return `(?:${WITHOUT_DOT}|[^/]*\\.${noneOf([...extensions].sort())})`;
}

/** Any extension but these words: it ends within one, or departs from them all. */
function noneOf(words: string[]): string {
  const initials = [...new Set(words.flatMap((word) => word[0] ?? []))];
  if (initials.length === 0) return WITHOUT_DOT;
  const branches = initials.map(
    (initial) => initial + noneOf(words.filter((it) => it[0] === initial).map((it) => it.slice(1))),
  );
  return `(?:[^/.${initials.join('')}][^/.]*|${branches.join('|')})${words.includes('') ? '' : '?'}`;
}

function literal(encoded: string): string {
  return escapeText(encoded).replaceAll('\\x25', '%');
}
