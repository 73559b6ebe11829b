import { isUtf8 } from 'node:buffer';
import { isCutShort } from './cut-short';
import { messages } from './messages';
import { isObject } from './rules';
import { manifestProblem } from './schema';
import { decodeText } from './text';
import { MANIFEST_FILE, MANIFEST_VERSION, type Manifest } from './types';
import { userError } from './user-error';

const MAX_MEGABYTES = 64;
const MAX_ROUTES = 50_000;

/** Reads a manifest's bytes or text, or throws a `UserError` that calls the file `name`. */
export function parseManifest(input: Uint8Array | string, name = MANIFEST_FILE): Manifest {
  checkManifestSize(input.length, name);
  const text = (typeof input === 'string' ? input : decodeText(input)).trim();
  if (!text) throw userError(messages.empty(name));
  const data = parseJson(text, name);
  // A legacy code page would turn a route's letters into replacement characters, unnoticed.
  if (typeof input !== 'string' && text.includes('\ufffd') && !isUtf8(input)) {
    throw userError(messages.wrongEncoding(name));
  }
  return validateManifest(data, name);
}

export function checkManifestSize(bytes: number, name: string): void {
  if (bytes > MAX_MEGABYTES * 1e6) throw userError(messages.tooLarge(name, MAX_MEGABYTES));
}

export function validateManifest(data: unknown, name = MANIFEST_FILE): Manifest {
  if (!isObject(data)) throw userError(messages.foreign(name));
  const { version, routes } = data;
  if (Number.isInteger(version) && Number(version) > MANIFEST_VERSION && !('mappings' in data)) {
    throw userError(messages.newer(name, Number(version)));
  }
  const marks = [version === MANIFEST_VERSION, 'routes' in data, 'assets' in data];
  if (marks.filter(Boolean).length < 2) throw userError(messages.foreign(name));
  if (Array.isArray(routes) && routes.length > MAX_ROUTES) {
    throw userError(messages.tooManyRoutes(name, routes.length, MAX_ROUTES));
  }
  const problem = manifestProblem(data);
  if (problem) throw userError(messages.invalid(name, problem));
  return data as unknown as Manifest;
}

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\{|"routes"/.test(text)) throw userError(messages.foreign(name));
    if (isCutShort(text)) throw userError(messages.cutShort(name));
    throw userError(messages.notJson(name, (error as Error).message.replace(/\s+/g, ' ')));
  }
}
