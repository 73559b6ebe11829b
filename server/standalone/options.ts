import { isObject, isString, isText, type Rule } from '../../manifest/rules';
import { userError } from '../../manifest/user-error';
import { messages } from '../messages';
import { HOP_BY_HOP } from './proxy';

/** What a server needs that has no app and no other server around it. */
export interface StandaloneOptions {
  /** Headers for every response, such as Strict-Transport-Security. */
  headers?: Record<string, string>;
  /** The page in the output folder for a URL that has none. Default: `404.html`, if it is there. */
  notFound?: string;
  /** A path that always gets a 200, and is not logged. */
  health?: string;
  /** The origin that answers under each path. That of `/` renders the pages. */
  proxy?: Record<string, string>;
  /** Gets a line for each request, in the combined format. */
  accessLog?: (line: string) => void;
}

const PATH = /^\/[^?#*\s]*$/;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const OF_ONE_RESPONSE = /^(content-(length|encoding|range|type)|etag|set-cookie)$/i;

const TEXTS: Rule = {
  expected: 'an object of strings',
  accepts: (value) => isObject(value) && Object.values(value).every(isString),
};

export const STANDALONE_RULES: Record<keyof StandaloneOptions, Rule> = {
  headers: TEXTS,
  notFound: { expected: "a file's name", accepts: isText },
  health: { expected: 'a path such as "/healthz"', accepts: (it) => isString(it) && PATH.test(it) },
  proxy: TEXTS,
  accessLog: { expected: 'a function', accepts: (value) => typeof value === 'function' },
};

export function checkStandalone({ headers = {}, proxy = {} }: StandaloneOptions): void {
  for (const [name, value] of Object.entries(headers)) {
    if (!HEADER_NAME.test(name) || /[^\t -~]/.test(value)) {
      throw userError(messages.invalidHeader(`${name}: ${value}`));
    }
    if (HOP_BY_HOP.test(name) || OF_ONE_RESPONSE.test(name)) {
      throw userError(messages.reservedHeader(name));
    }
  }
  for (const [path, origin] of Object.entries(proxy)) {
    const isOrigin = /^https?:\/\/[^/?#@]+\/?$/i.test(origin) && URL.canParse(origin);
    if (!PATH.test(path) || !isOrigin) throw userError(messages.invalidProxy(path, origin));
  }
}
