import { userError } from '../../manifest/user-error';
import { messages } from './messages';

/** What NGINX, Apache and Caddy each need to know, besides the site. */
export interface Deployment {
  /** The output folder, as the server will see it. */
  root: string;
  /** The files whose compressed copies may be sent. */
  precompressed: ReadonlySet<string>;
  /** No file is edited in place, and a deploy gives each changed file a new date. */
  trustsFiles: boolean;
  /** The origin of the app that renders the pages. With it, only listed files come from disk. */
  app?: string;
  /** The most specific first. */
  proxies: PathProxy[];
  /** The team's, for every response. */
  headers: Header[];
}

export type Header = [name: string, value: string];

export interface PathProxy {
  /** Decoded, and with no slash at its end. */
  path: string;
  origin: string;
}

export interface Listener {
  addresses: Address[];
  /** Where plain HTTP is redirected to HTTPS. */
  redirectFrom: Address[];
  names: string[];
  /** Absent for plain HTTP. */
  tls?: { cert: string; key: string };
}

export interface Address {
  /** Absent for every IPv4 address. One of IPv6 is in brackets. */
  host?: string;
  port: number;
}

const HOST = String.raw`[\w.-]+|\[[\da-f:.]+\]`;

export function parseAddress(text: string): Address {
  const [, host, digits] = new RegExp(`^(?:(?:(${HOST})|\\*):)?(\\d+)$`, 'i').exec(text) ?? [];
  const port = Number(digits);
  if (!(port > 0 && port < 65536)) throw userError(messages.invalidAddress(text));
  return { host, port };
}

/** Each is an origin, which takes all that is no listed file, or a path, `=` and an origin. */
export function originsByPath(texts: string[]): Map<string, string> {
  const form = new RegExp(`^(?:(/[^?#*]*?)/*=)?(https?://(?:${HOST})(?::\\d{1,5})?)/?$`, 'i');
  const origins = new Map<string, string>();
  for (const text of texts) {
    const [, path = '/', origin] = form.exec(text) ?? [];
    if (!origin) throw userError(messages.invalidProxy(text));
    if ((origins.get(path) ?? origin) !== origin) throw userError(messages.twoProxies(path));
    origins.set(path, origin);
  }
  return origins;
}

export function parseProxies(texts: string[]): Pick<Deployment, 'app' | 'proxies'> {
  const origins = originsByPath(texts);
  const proxies = [...origins].map(([path, origin]) => ({ path, origin }));
  return {
    app: origins.get('/'),
    proxies: proxies
      .filter(({ path }) => path !== '/')
      .sort((a, b) => b.path.length - a.path.length),
  };
}

/** What follows the host's name in the site's own URLs. */
export function httpsPortOf({ addresses }: Listener): string {
  return addresses.some(({ port }) => port === 443) ? '' : `:${addresses[0]!.port}`;
}

/** For a server that reads a name without quotes. */
export function checkHostNames(names: string[], server: string): void {
  const invalid = names.find((name) => !new RegExp(`^(?:\\*\\.)?(?:${HOST})$`, 'i').test(name));
  if (invalid !== undefined) throw userError(messages.invalidName(server, invalid));
}

/** `unwritable` matches the values that this server's config cannot hold as text. */
export function checkHeaders(headers: Header[], server: string, unwritable: RegExp): void {
  for (const [name, value] of headers) {
    const found = (/^\W|[^\w.-]/.exec(name) ?? unwritable.exec(value))?.[0];
    if (found) throw userError(messages.unwritableHeader(server, name, found));
  }
}
