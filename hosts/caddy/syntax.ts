import { userError } from '../../manifest/user-error';
import { indent, section, type Lines } from '../web-server/lines';
import { messages } from '../web-server/messages';

/** Braces would be a placeholder, `caddy fmt` misreads a backtick, and the rest are wildcards. */
export const UNWRITABLE = /[\p{Cc}{}`\\[]/u;

export function block(head: string, ...body: Lines[]): string[] {
  return [`${head} {`, ...indent(body, '\t'), '}'];
}

/** A path of the user's. A root is also read as a wildcard pattern. */
export function quote(path: string, after = ''): string {
  if (UNWRITABLE.test(path) || /["\\*?[]/.test(path))
    throw userError(messages.unwritable('Caddy', path));
  return `"${path}${after}"`;
}

/** Text as part of a map's value, where `$` would name a capture. */
export function literal(text: string): string {
  return text.replace(/[{}`]/g, encodeURIComponent).replaceAll('$', '$$$$');
}

/** Caddy ends a bare word at any of Unicode's spaces. Within quotes, only a quote is escaped. */
export function token(text: string): string {
  return `"${text.replaceAll('"', '\\"')}"`;
}

export type Row = [pattern: string, value: string];

/** The placeholder `{h2_<name>}`: the value of the first row that matches `key`, found at each use. */
export function map(about: string, key: string, name: string, rows: Row[], otherwise = ''): Lines {
  // Caddy refuses a pattern that stands twice.
  const seen = new Set<string>();
  const distinct = rows.filter(([pattern]) => !seen.has(pattern) && seen.add(pattern));
  return section(
    about,
    block(
      `map "${key}" {h2_${name}}`,
      distinct.map(([pattern, value]) => `${token(`~${pattern}`)} ${token(value)}`),
      // Its default takes no captures, and in some versions no empty text.
      `~(?s)^.* ${token(otherwise)}`,
    ),
  );
}
