import { parseRoutePath, rankShapes, type Matchable, type Segment, type Shape } from './route-path';
import { compilePattern, escapeText, portablePattern } from './segment-pattern';
import { encodeSegment } from './url-path';

export interface RouteRule<T> {
  route: T;
  /** Without the prefix. A route with optional parameters has a rule for each of its shapes. */
  shape: Shape;
  /**
   * For JavaScript, PCRE and RE2, to be matched without case. It captures nothing, and holds no
   * quote or space. It never matches the empty text. Its only `$` is its last character, which PCRE
   * should get as `\z`.
   */
  source: string;
}

/**
 * The first rule that matches a path gives its route. The path is decoded, unless it holds `%2F` or
 * `%25`: decoding those would make a separator, or an escape that was none.
 */
export function routeRules<T extends Matchable>(
  routes: readonly T[],
  prefix = '/',
): RouteRule<T>[] {
  const base = parseRoutePath(prefix);
  return rankShapes(routes).map(({ shape, route }) => ({
    route,
    shape,
    source: sourceOf([...base, ...shape]),
  }));
}

function sourceOf(shape: Shape): string {
  if (shape.length === 0) return '^/+$';
  const last = shape.at(-1)!;
  return `^${shape.map(segmentSource).join('')}${last.kind === 'rest' && !last.pattern ? '' : '/*'}$`;
}

function segmentSource(segment: Segment, index: number): string {
  if (segment.kind === 'literal') return `/+${literalSource(segment.text.toLowerCase())}`;
  const { kind, pattern } = segment;
  if (kind === 'param') return `/+${pattern ? portablePattern(pattern, false) : '[^/]+'}`;
  const source = pattern ? `/+${portablePattern(pattern, true)}` : '/[\\s\\S]*';
  const mayBeAbsent = index > 0 && (!pattern || compilePattern(pattern)(''));
  return mayBeAbsent ? `(?:${source})?` : source;
}

function literalSource(text: string): string {
  const encoded = [encodeSegment(text), strictly(text)];
  const forms = new Set([
    ...(/[%/]/.test(text) ? [] : [inAnyCase(text)]),
    ...encoded.map((form) => escapeText(form).replaceAll('\\x25', '%')),
  ]);
  return forms.size === 1 ? [...forms][0]! : `(?:${[...forms].join('|')})`;
}

/** As `encodeURIComponent`, which would throw on a lone surrogate. */
function strictly(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}

/** PCRE sees bytes, and so knows the cases of ASCII letters only. */
function inAnyCase(lowerCase: string): string {
  return escapeText(lowerCase).replace(/i\u0307|\P{ASCII}/gu, (letter) => {
    const capital = letter.toUpperCase().normalize();
    return capital !== letter && [...capital].length === 1 ? `(?:${letter}|${capital})` : letter;
  });
}
