import { literalSegment } from '../../../manifest/route-path';

const MAX_PATHS = 32;

/** Vue Router, and React Router 5: `:id(\\d+)`, `:lang(en|fr)?`, `:rest*`, `(.*)`, `user-:id`. */
export function fromPatternSyntax(path: string): string[] {
  return translate(path, (segment) => {
    const [, name, pattern = '', modifier = ''] =
      /^(?::(\w+))?(?:\((.*)\))?([?*+]?)$/.exec(segment) ?? [];
    if (name === undefined && !pattern) {
      return segment === '*' ? ['*'] : partial(segment, /(?<!\\):(\w+)|\(|\*/);
    }
    const param = `:${name ?? 'param'}`;
    if (modifier === '*' || /^\.\*$/.test(pattern)) return ['*'];
    if (modifier === '+' || /^\.\+$/.test(pattern)) return [`${param}/*`];
    if (!/^[\w-]+(\|[\w-]+)*$/.test(pattern)) return [param + modifier];
    return [...pattern.split('|'), ...(modifier ? [''] : [])];
  });
}

/** React Router 6 and later: `:id`, `:lang?`, an optional `word?`, and `*`. */
export function fromReactSyntax(path: string): string[] {
  return translate(path.replace(/(?<=[^/])\*$/, '/*'), (segment) => {
    if (/^(:[\w-]+\??|\*)$/.test(segment)) return [segment];
    return segment.endsWith('?') ? [segment.slice(0, -1), ''] : partial(segment, /^:([\w-]+)/);
  });
}

/** TanStack Router: `$id`, `{-$lang}`, `post-{$id}`, and `$` for the rest. */
export function fromTanStackSyntax(path: string): string[] {
  return translate(path, (segment) => {
    if (segment === '$' || segment.includes('{$}')) return ['*'];
    const [, optional] = /^\{-\$(\w+)\}$/.exec(segment) ?? [];
    return optional ? [`:${optional}?`] : partial(segment, /(?:^|\{-?)\$(\w+)/);
  });
}

export function fromAngularSyntax(path: string): string[] {
  return translate(path, (segment) => (segment === '**' ? ['*'] : partial(segment, /^:([\w-]+)/)));
}

/** The manifest's parameters fill a segment, so `user-:id` widens to `:id`. */
function partial(segment: string, parameter: RegExp): string[] {
  const found = parameter.exec(segment);
  if (found) return [`:${found[1] ?? 'param'}`];
  const text = segment.replace(/\\(.)/g, '$1');
  return [/%[\da-f]{2}/i.test(text) ? text : literalSegment(text)];
}

function translate(path: string, translateSegment: (segment: string) => string[]): string[] {
  let paths: string[][] = [[]];
  // A slash within a parameter's pattern does not end the segment.
  for (const segment of path.match(/(?:\((?:\\.|[^\\)])*\)|[^/])+/g) ?? []) {
    const choices = translateSegment(segment);
    paths = paths.flatMap((head) => choices.map((it) => (it ? [...head, it] : head)));
    if (paths.length > MAX_PATHS) return [];
  }
  const texts = paths.map((segments) => (path.startsWith('/') ? '/' : '') + segments.join('/'));
  return texts.some((text) => text.includes('*/')) ? [] : texts;
}
