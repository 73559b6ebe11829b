// A route's `data` holds templates such as `/api/orders/:id` or `/api/search?q=:text`.
import { parseRoutePath, type Shape } from './route-path';
import { encodeUnsafe } from './url-path';

const MAX_LENGTH = 2000;
// Only at the start of a segment or of a query's value: `/v1/orders:list` has no parameter.
const PARAMETER = /(?<=[/=]):([\p{L}\p{N}_$-]+)/u;
const ORIGIN = /^https?:\/\/(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?\/?$/i;

/** Text as it is requested, and the index of each of the page's path segments that goes between. */
export type DataParts = (string | number)[];

/** Why a route cannot ask for `template`, as a clause such as `it must start with "/"`; or nothing. */
export function dataTemplateProblem(template: string, routePath: string): string | undefined {
  if (!/^\/(?!\/)/.test(template)) {
    return 'it must be a path on the same origin, such as "/api/orders"';
  }
  // A browser reads "\" as "/", and drops a tab or a line break, so "/\host" names a host.
  if (/[\\\p{Cc}]/u.test(template)) return 'it holds a backslash or a control character';
  if (template.includes('#')) return 'no request carries a "#"';
  if (template.length > MAX_LENGTH) return `it is longer than ${MAX_LENGTH} characters`;

  const known = parseRoutePath(routePath).flatMap((it) => (it.kind === 'param' ? it.name : []));
  const unknown = template.split(PARAMETER).find((name, at) => at % 2 && !known.includes(name));
  return unknown && `the route has no parameter ":${unknown}"`;
}

/** Why `origin` cannot be connected to, as a clause; or nothing. */
export function preconnectProblem(origin: string): string | undefined {
  return ORIGIN.test(origin) && URL.canParse(origin)
    ? undefined
    : 'it must be an origin with no path, such as "https://img.example.com"';
}

/** A template that was written for `markPath`, in the names that `routePath` has at those places. */
export function withParametersOf(
  routePath: string,
  template: string,
  markPath: string,
): string | undefined {
  const [segments, marked] = [parseRoutePath(routePath), parseRoutePath(markPath)];
  const renamed = (name: string): string | undefined => {
    const segment = segments[marked.findLastIndex((it) => it.kind === 'param' && it.name === name)];
    if (segment?.kind === 'literal') return encodeURIComponent(segment.text);
    return segment?.kind === 'param' ? `:${segment.name}` : undefined;
  };
  const parts = template.split(PARAMETER).map((text, at) => (at % 2 ? renamed(text) : text));
  return parts.includes(undefined) ? undefined : parts.join('');
}

/** A valid template for one shape of its route. Nothing, if the shape lacks a parameter of it. */
export function dataParts(template: string, shape: Shape): DataParts | undefined {
  const parts = template
    .split(PARAMETER)
    .map((text, at) =>
      at % 2
        ? shape.findLastIndex((segment) => segment.kind === 'param' && segment.name === text)
        : encodeUnsafe(text),
    );
  return parts.includes(-1) ? undefined : parts.filter((part) => part !== '');
}

/** The URL for a page with these path segments. Nothing, if a value could not stay one segment. */
export function dataUrl(parts: DataParts, segments: string[]): string | undefined {
  const texts = parts.map((part) => (typeof part === 'string' ? part : asValue(segments[part]!)));
  return texts.includes(undefined) ? undefined : texts.join('');
}

function asValue(segment: string): string | undefined {
  try {
    const value = decodeURIComponent(segment);
    return value === '.' || value === '..' ? undefined : encodeURIComponent(value);
  } catch {
    return undefined;
  }
}
