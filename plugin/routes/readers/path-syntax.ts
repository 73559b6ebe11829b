// Each router's paths in the manifest's syntax. No paths at all means that it cannot express one.
import { literalSegment } from '../../../manifest/route-path';
import { patternProblem } from '../../../manifest/segment-pattern';
import { encodePath } from '../../../manifest/url-path';
import { escapeRegExp } from '../../common/escape-regexp';
import { ONE_OR_MORE, type TablePath } from '../route-node';

const MAX_PATHS = 64;
const ANY_TEXT = '[^/]+';

/** One way in which a segment matches. An empty `path` or `form` leaves the segment out. */
type Choice = Pick<TablePath, 'path'> & Partial<TablePath>;

/** A part of a segment: text, or else a parameter. */
export interface Token {
  text?: string;
  name?: string;
  pattern?: string;
  modifier: string;
}

const REST: Choice[] = [{ path: '*' }];
/** `/docs/(.*)` matches `/docs/` but not `/docs`, and the manifest does not tell those apart. */
const REST_AFTER_SLASH: Choice[] = [
  { path: '*', form: ONE_OR_MORE },
  { path: '*', needsSlash: true },
];

/** Vue Router, and React Router 5: `:id(\\d+)`, `:lang(en|fr)?`, `:rest*`, `(.*)`, `user-:id`. */
export function fromPatternSyntax(path: string): TablePath[] {
  return translate(path, (segment, index) => {
    const tokens = tokensOf(segment);
    const { text, name = `param${index || ''}`, pattern, modifier } = tokens[0]!;
    if (text !== undefined || tokens.length > 1) return [ofTokens(tokens)];

    const isOptional = modifier === '?' || modifier === '*';
    if (pattern === '.*') return isOptional || isWhole(segment, path) ? REST : REST_AFTER_SLASH;
    if (pattern === '.+' || modifier === '*' || modifier === '+') {
      const each = pattern === '.+' || pattern === ANY_TEXT ? undefined : pattern;
      const more = each && { '*': `(?:(?:${each})(?:/(?:${each}))*)?` };
      if (isOptional) return [{ path: '*', patterns: { ...more } }];
      return [{ path: `:${name}/*`, patterns: more ? { [name]: each, ...more } : {} }];
    }
    if (pattern && /^[\w-]+(\|[\w-]+)*$/.test(pattern)) {
      return [...pattern.split('|'), ...(isOptional ? [''] : [])].map((word) => ({ path: word }));
    }
    const isOpen = !pattern || pattern === ANY_TEXT;
    return [{ path: `:${name}${modifier}`, patterns: isOpen ? {} : { [name]: pattern } }];
  });
}

export function tokensOf(segment: string): Token[] {
  const found = segment.matchAll(
    /(?::(\w+)(?:\(((?:\\.|[^\\)])*)\))?|\(((?:\\.|[^\\)])*)\))([?*+]?)|(\*)|(?:\\.|.)(?:\\.|[^:(*])*/g,
  );
  return [...found].map(([text, name, named, unnamed, modifier, star]): Token => {
    if (star) return { pattern: '.*', modifier: '' };
    if (modifier === undefined) return { text: text.replace(/\\(.)/g, '$1'), modifier: '' };
    const pattern = named ?? unnamed;
    // Vue Router 4 closes a group within a pattern by `\)`.
    const hasGroup = pattern !== undefined && /(?<!\\)\(/.test(pattern);
    return { name, pattern: hasGroup ? pattern.replaceAll('\\)', ')') : pattern, modifier };
  });
}

/** React Router 6 and later: `:id`, `:lang?`, an optional `word?`, `:id.json` and `*`. */
export function fromReactSyntax(path: string): TablePath[] {
  const paths = translate(path.replace(/(?<=[^/])\*$/, '/*'), (segment) => {
    if (segment === '*') return REST;
    const written = segment.replace(/\?$/, '');
    const [, name, suffix] = /^:([\w-]+)(.*)/.exec(written) ?? [];
    const own = name ? around('', name, suffix) : literal(written);
    if (written === segment) return [own];
    // The router ranks the path with the segment and the one without it apart.
    const kept = name ? { path: `${own.path}?`, patterns: own.patterns } : undefined;
    return [
      { ...own, ...kept, form: own.path, written },
      { path: '', ...kept, form: '', written: '' },
    ];
  });
  // Under `files/*`, an index route is `files`.
  return paths.map((it) => (it.path === '' ? { ...it, path: '.' } : it));
}

/** TanStack Router: `$id`, `{-$lang}`, `post-{$id}`, and `$` for the rest. */
export function fromTanStackSyntax(path: string): TablePath[] {
  return translate(path, (segment) => {
    const braced = segment.replace(/^\$\w*$/, '{$&}');
    const [, prefix, optional, name, suffix] = /^(.*?)\{(-?)\$(\w*)\}(.*)/.exec(braced) ?? [];
    if (name === undefined) return [literal(segment)];
    if (!name) {
      const pattern = `${textPattern(prefix!)}.*${textPattern(suffix!)}`;
      return pattern === '.*' ? REST : [{ path: '*', patterns: { '*': pattern } }];
    }
    const own = around(prefix, name, suffix);
    return [optional ? { ...own, path: `${own.path}?` } : own];
  });
}

export function fromAngularSyntax(path: string): TablePath[] {
  return translate(path, (segment) => {
    if (segment === '**') return REST;
    return [/^:[\w-]+$/.test(segment) ? { path: segment } : literal(segment)];
  });
}

/** wouter: `:id`, `:id?`, `:title.(mp4|mov)`, `*` and `*?`. Its text is a regular expression. */
export function fromWouterSyntax(path: string): TablePath[] {
  return translate(path, (segment, index) => {
    if (segment.startsWith('*')) {
      return segment[1] === '?' || isWhole(segment, path) ? REST : REST_AFTER_SLASH;
    }
    const [, written, optional, suffix] = /^:([^?.]+)(\??)(\..*)?/.exec(segment) ?? [];
    const name = written?.replace(/[^\w-]/g, '') || `param${index || ''}`;
    if (written && !suffix) return [{ path: `:${name}${optional}` }];
    if (!written && !/[([|+*?\\]/.test(segment)) return [literal(segment)];
    const pattern = written ? `[^/]${optional ? '*' : '+'}\\${suffix}` : segment;
    return [{ path: `:${name}`, patterns: { [name]: pattern } }];
  });
}

/** preact-iso: `:id`, `:id?`, `:rest*`, `:rest+`, and `*` for at least one segment. */
export function fromPreactSyntax(path: string): TablePath[] {
  return translate(path, (segment) => {
    if (segment === '*') return [{ path: '*', form: ONE_OR_MORE }];
    const [, name, modifier] = /^:([\w-]+)([?*+]?)$/.exec(segment) ?? [];
    if (!name) return [literal(segment)];
    if (modifier === '*') return REST;
    if (modifier === '+') return [{ path: `:${name}/*` }];
    // It counts segments from the left, so only those at the end can be absent.
    const mayBeAbsent = /^(\/+:[\w-]+[?*])*\/*$/.test(
      path.slice(path.indexOf(segment) + segment.length),
    );
    return [{ path: mayBeAbsent ? segment : `:${name}` }];
  });
}

/** The same paths, and all that lies under them. */
export function withAllBelow(paths: TablePath[]): TablePath[] {
  return paths.map((it) =>
    it.path.endsWith('*') ? it : { ...it, path: `${it.path}/*`, form: `${it.form}/*` },
  );
}

/** A slash within a parameter's pattern does not end the segment. */
export function segmentsOf(path: string): string[] {
  return path.match(/(?:\((?:\\.|[^\\)])*\)|[^/])+/g) ?? [];
}

function isWhole(segment: string, path: string): boolean {
  return path === `/${segment}` || path === '*';
}

/** The manifest's parameters fill a segment, so `user-:id` becomes `:id` with a pattern. */
function ofTokens(tokens: Token[]): Choice {
  const first = tokens.find(({ text }) => text === undefined);
  if (!first) return literal(tokens.map(({ text }) => text).join(''));
  const parts = tokens.map(({ text, pattern = ANY_TEXT, modifier }) => {
    if (text !== undefined) return textPattern(text);
    const isOptional = modifier === '?' || modifier === '*';
    return isOptional || pattern.includes('|') ? `(?:${pattern})${isOptional ? '?' : ''}` : pattern;
  });
  const { name = 'param' } = first;
  return { path: `:${name}`, patterns: { [name]: parts.join('') } };
}

function around(prefix = '', name: string, suffix = ''): Choice {
  const pattern = textPattern(prefix) + ANY_TEXT + textPattern(suffix);
  return { path: `:${name}`, patterns: pattern === ANY_TEXT ? {} : { [name]: pattern } };
}

function literal(text: string): Choice {
  return { path: isEncoded(text) ? text : literalSegment(text) };
}

function textPattern(text: string): string {
  return escapeRegExp(isEncoded(text) ? text : encodePath(text));
}

function isEncoded(text: string): boolean {
  return /%[\da-f]{2}/i.test(text);
}

function translate(
  path: string,
  choicesFor: (segment: string, index: number) => Choice[],
): TablePath[] {
  let ways: (Choice & { written: string })[][] = [[]];
  for (const [index, written] of segmentsOf(path).entries()) {
    const choices = choicesFor(written, index);
    ways = ways.flatMap((head) => choices.map((choice) => [...head, { written, ...choice }]));
    if (ways.length > MAX_PATHS) return [];
  }
  const joined = (parts: string[]): string =>
    (path.startsWith('/') ? '/' : '') + parts.filter(Boolean).join('/');
  const paths = ways.map((choices): TablePath => {
    const written = joined(choices.map((it) => it.written));
    return {
      path: joined(choices.map((it) => it.path)),
      form: joined(choices.map((it) => it.form ?? it.path)),
      patterns: Object.fromEntries(choices.flatMap((it) => Object.entries(it.patterns ?? {}))),
      written: /[^/]\/$/.test(path) && !path.endsWith('?/') ? `${written}/` : written,
      needsSlash: choices.some(({ needsSlash }) => needsSlash),
    };
  });
  const isExpressible = ({ path, patterns }: TablePath): boolean =>
    !/(^|\/)\*\//.test(path) && !Object.values(patterns).some(patternProblem);
  return paths.every(isExpressible) ? paths : [];
}
