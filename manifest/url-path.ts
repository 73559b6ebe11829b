import { decodeSegment } from './route-path';

/** Stands for whichever origin serves the pages. */
export const OWN_ORIGIN = 'https://site.invalid';

/** A file name or a path as a browser would request it. */
export function encodePath(path: string): string {
  return percentEncode(path, /[^!$&-;=@-[\]-_a-z|~]+/g);
}

export function encodeSegment(text: string): string {
  return encodePath(text).replaceAll('/', '%2F');
}

/** Encodes what would end a URL within a header or a config, and keeps what is encoded already. */
export function encodeUnsafe(url: string): string {
  return percentEncode(url, /[^!#-;=?-[\]-~]+/g);
}

function percentEncode(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

/** `https://cdn.example.com` for a URL on that host, and the empty string for a path. */
export function originOf(url: string): string {
  return /^(https?:)?\/\/[^/?#]*/i.exec(url)?.[0] ?? '';
}

/** The path of a URL, without host or query. */
export function pathOf(url: string): string {
  return withoutQuery(url.slice(originOf(url).length));
}

/** What precedes the file's name in a URL, if the URL ends with that name. */
export function folderOf(url: string, name: string): string | undefined {
  const address = withoutQuery(url);
  const folder = `${address.split('/').slice(0, -name.split('/').length).join('/')}/`;
  return decodeSegment(address.slice(folder.length)) === name ? folder : undefined;
}

export function withoutQuery(url: string): string {
  return upTo('#', upTo('?', url));
}

function upTo(mark: string, text: string): string {
  const end = text.indexOf(mark);
  return end < 0 ? text : text.slice(0, end);
}

/** `app`, `/app` and `/app/` all give `/app/`. */
export function asFolder(path: string): string {
  return `/${path}/`.replace(/\/+/g, '/');
}

/** Whether `path` is `folder` or lies under it, in any letter case. */
export function isWithin(path: string, folder: string): boolean {
  const prefix = folder.endsWith('/') ? folder : `${folder}/`;
  return `${path}/`.slice(0, prefix.length).toLowerCase() === prefix.toLowerCase();
}
