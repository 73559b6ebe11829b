import { section, type Lines } from '../web-server/lines';
import { block, when } from './syntax';

/** A pattern, and the inside of a quoted value, which may use its captures or other variables. */
export type Row = [pattern: string, value: string];

/** The variable `$h2_<name>`. It is the value of the first row that matches `key`. */
export interface NginxMap {
  name: string;
  about: string;
  key: string;
  rows: (Row | false)[];
  otherwise?: string;
}

/**
 * Every key is a pattern: exact ones need hash sizes that cannot be set after another file's map.
 * `volatile` makes NGINX look again after an `error_page` or a subrequest.
 */
export function asMapBlock({ name, about, key, rows, otherwise = '' }: NginxMap): Lines {
  return section(
    about,
    block(
      `map "${key}" $h2_${name}`,
      'volatile;',
      rows.map((row) => row && `"~${row[0]}" "${row[1]}";`),
      `default "${otherwise}";`,
    ),
  );
}

/** The same within a location. The last match wins there, so the rows are in reverse. */
export function asConditions({ name, about, key, rows, otherwise = '' }: NginxMap): Lines {
  const set = (value: string): string => `set $h2_${name} "${value}";`;
  return section(
    about,
    `set $h2_key "${key}"; ${set(otherwise)}`,
    rows.toReversed().map((row) => {
      if (!row) return undefined;
      const [pattern, value] = withNamedCaptures(row);
      return when(`$h2_key ~ "${pattern}"`, set(value));
    }),
  );
}

/** `set` would percent-encode a numbered capture. */
function withNamedCaptures([pattern, value]: Row): Row {
  if (!/\$\d/.test(value)) return [pattern, value];
  let count = 0;
  const named = pattern.replace(/\\.|\[(?:\\.|[^\]])*\]|\((?!\?)/g, (token) =>
    token === '(' ? `(?<h2_${++count}>` : token,
  );
  return [named, value.replace(/\$(\d)/g, '${h2_$1}')];
}

/**
 * NGINX evaluates a map when a directive uses it. This gives the conditions that must come before
 * `text` to the same effect: those of each map that it uses, unless they are in `done`.
 */
export function conditionsFor(text: string, maps: Map<string, NginxMap>, done: Set<string>): Lines {
  return [...text.matchAll(/\$\{?h2_(\w+)/g)].map(([, name]) => {
    const map = maps.get(name!);
    if (!map || done.has(map.name)) return undefined;
    done.add(map.name);
    const uses = [map.key, map.otherwise, ...map.rows.map((row) => row && row[1])].join(' ');
    return [conditionsFor(uses, maps, done), asConditions(map)];
  });
}
