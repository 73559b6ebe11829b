import { isObject } from '../../manifest/rules';
import { userError } from '../../manifest/user-error';
import { messages } from './messages';
import type { Upload } from './upload';

export type Json = Record<string, unknown>;
type Config = Upload['config'];

/** Matches nothing. Neither host allows a comment or a field by which to know our rules again. */
const MARK = '(?:h2split){0}';

export function marked(pattern: string): string {
  return `${pattern}${MARK}`;
}

export function readJson({ text, file }: Config): Json {
  let json: unknown;
  try {
    json = text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace(/\s+/g, ' ');
    throw userError(
      messages.unparsable(file, `it is not plain JSON, free of comments (${reason})`),
    );
  }
  if (!isObject(json)) throw userError(messages.unparsable(file, 'it is not an object'));
  return json;
}

/** The rules of a list that no export wrote. */
export function teamRules(owner: Json, list: string, { file }: Config): Json[] {
  const rules = owner[list] ?? [];
  if (!Array.isArray(rules) || !rules.every(isObject)) {
    throw userError(messages.unparsable(file, `"${list}" is not a list of rules`));
  }
  return rules.filter(({ source, regex }) => !String(source ?? regex).includes(MARK));
}

/** Warns of the team's rewrites that leave nothing for ours. `form` matches their sources. */
export function catchAllWarnings(rewrites: Json[], form: RegExp, { file }: Config): string[] {
  const sources = rewrites
    .filter(({ has, missing }) => !has && !missing)
    .map(({ source, glob, regex }) => String(source ?? glob ?? regex));
  if (!sources.some((source) => source.includes(MARK))) return [];
  return sources.filter((it) => form.test(it)).map((it) => messages.catchAll(file, it));
}

export function headerList(headers: Record<string, string>): Json[] {
  return Object.entries(headers).map(([key, value]) => ({ key, value }));
}

/** With the indent and the line ends that the file had. */
export function writeJson(json: Json, { text }: Config): string {
  const written = `${JSON.stringify(json, null, /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2)}\n`;
  return text.includes('\r\n') ? written.replaceAll('\n', '\r\n') : written;
}
