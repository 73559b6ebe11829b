import type { Shape } from '../../manifest/route-path';
import { encodeSegment } from '../../manifest/url-path';
import { literalPattern } from './syntax';

/**
 * A pattern, to be matched without case, for the paths of a shape. The path is decoded, unless it
 * holds `%2F` or `%25`: decoding those would make a separator, or an escape that was none.
 */
export function shapePattern(shape: Shape): string {
  const parts = shape.map((segment) => {
    if (segment.kind === 'rest') return '(?:/|\\z)';
    return `/+${segment.kind === 'param' ? '[^/]+' : segmentPattern(segment.text)}`;
  });
  if (shape.length === 0) return '^/+\\z';
  if (shape[0]!.kind === 'rest') return '^/';
  return `^${parts.join('')}${shape.at(-1)!.kind === 'rest' ? '' : '/*\\z'}`;
}

function segmentPattern(text: string): string {
  const encoded = [encodeSegment(text), strictly(text)];
  const forms = new Set([
    ...(/[%/]/.test(text) ? [] : [inAnyCase(text)]),
    ...encoded.map((form) => literalPattern(form).replaceAll('\\x25', '%')),
  ]);
  return forms.size === 1 ? [...forms][0]! : `(?:${[...forms].join('|')})`;
}

/** As `encodeURIComponent`, which would throw on a lone surrogate. */
function strictly(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}

/** NGINX's patterns see bytes, and so know the cases of ASCII letters only. */
function inAnyCase(lowerCase: string): string {
  return literalPattern(lowerCase).replace(/i\u0307|\P{ASCII}/gu, (letter) => {
    const capital = letter.toUpperCase().normalize();
    return capital !== letter && [...capital].length === 1 ? `(?:${letter}|${capital})` : letter;
  });
}
