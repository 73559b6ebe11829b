import { checkOptions } from '../manifest/check-options';
import { MAX_LINK_BYTES } from '../manifest/hints';
import { FLAG, isText, oneOf, STRING, wholeNumber, type Rule } from '../manifest/rules';
import type { Placement } from '../manifest/site';
import type { Manifest } from '../manifest/types';
import { userError } from '../manifest/user-error';
import { messages } from './messages';
import { checkStandalone, STANDALONE_RULES, type StandaloneOptions } from './standalone/options';

export interface DeliveryOptions extends Placement {
  /** The manifest's path, which is followed as it changes; or a manifest, which is not. */
  manifest?: string | Manifest;
  /** The output folder. Default: the folder of the manifest. */
  dir?: string;
  /** Push to the clients that allow it. Default: `true`. */
  push?: boolean;
  /** Record pushes in a cookie, so that none is repeated. Default: `true`. */
  cookie?: boolean;
  /** Put a route's scripts and styles into the page of a first visit. Default: `false`. */
  inline?: boolean;
  /** Send a 103 over HTTP/2, or with `'http/1.1'` over both protocols. Default: `true`. */
  earlyHints?: boolean | 'http/1.1';
  /** The most bytes that the hints of a page may take. Default: 3000. */
  maxLinkBytes?: number;
  /** How many milliseconds a client may take nothing before it is cut off. Default: 60,000. */
  timeout?: number;
  /** Is told of a broken manifest or an unreadable file. Default: `console.warn`. */
  onWarning?: (message: string) => void;
}

export interface MiddlewareOptions extends DeliveryOptions {
  /** What to answer: the files that the manifest lists, the whole site, or nothing. */
  serve?: 'assets' | 'site' | false;
}

export interface ServerOptions extends DeliveryOptions, StandaloneOptions {
  /** The certificate chain, as PEM or as a path that is followed. Default: a development certificate. */
  cert?: string | Buffer;
  key?: string | Buffer;
}

const DEFAULTS = {
  serve: 'assets',
  push: true,
  cookie: true,
  earlyHints: true,
  maxLinkBytes: MAX_LINK_BYTES,
  timeout: 60_000,
  onWarning: (message: string) => console.warn(`h2split: ${message}`),
} satisfies MiddlewareOptions;

export type Settings = MiddlewareOptions &
  ServerOptions &
  Required<Pick<MiddlewareOptions, keyof typeof DEFAULTS>>;

const POSITIVE = wholeNumber('a positive whole number below 2^31', 1, 2 ** 31 - 1);
const PEM: Rule = {
  expected: 'PEM text or a path',
  accepts: (value) => isText(value) || Buffer.isBuffer(value),
};

const SHARED_RULES: Record<keyof DeliveryOptions, Rule> = {
  manifest: {
    expected: 'a path or a manifest',
    accepts: (value) => isText(value) || typeof value === 'object',
  },
  dir: { expected: 'a path', accepts: isText },
  base: STRING,
  publicPath: { expected: 'a string', accepts: isText },
  push: FLAG,
  cookie: FLAG,
  inline: FLAG,
  earlyHints: oneOf(true, false, 'http/1.1'),
  maxLinkBytes: POSITIVE,
  timeout: POSITIVE,
  onWarning: { expected: 'a function', accepts: (value) => typeof value === 'function' },
};

const RULES: Record<'pushMiddleware' | 'createServer', Record<string, Rule>> = {
  pushMiddleware: { ...SHARED_RULES, serve: oneOf('assets', 'site', false) },
  createServer: { ...SHARED_RULES, ...STANDALONE_RULES, cert: PEM, key: PEM },
};

export function readOptions(caller: keyof typeof RULES, options: MiddlewareOptions): Settings {
  if (typeof options !== 'object' || !options) throw userError(messages.noManifest(caller));
  const given = Object.fromEntries(
    Object.entries(options).filter(([, value]) => value !== undefined),
  );
  checkOptions(caller, given, RULES[caller]);
  checkStandalone(given);
  if (!options.manifest && !options.dir) throw userError(messages.noManifest(caller));
  if (options.inline && options.cookie === false) throw userError(messages.inlineWithoutCookie);
  return { ...DEFAULTS, ...given };
}
