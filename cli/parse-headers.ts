import { userError } from '../manifest/user-error';
import { checkStandalone } from '../server/standalone/options';
import { messages } from './messages';

/** The values of `--header`. Those of one name are joined, under its first spelling. */
export function parseHeaders(texts: string[]): Record<string, string> {
  const found = new Map<string, [name: string, value: string]>();
  for (const text of texts) {
    const [, name, value] = /^\s*([^:]+?)\s*:\s*(.*?)\s*$/s.exec(text) ?? [];
    if (!name) throw userError(messages.invalidHeader(text));
    const key = name.toLowerCase();
    const earlier = found.get(key);
    found.set(key, earlier ? [earlier[0], `${earlier[1]}, ${value}`] : [name, value!]);
  }
  const headers = Object.fromEntries(found.values());
  checkStandalone({ headers });
  return headers;
}
