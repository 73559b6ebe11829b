// With `publicPath: 'auto'` a page names its files by relative URLs. Shown at `/blog/post`, it
// would look for `main.js` in `/blog/`.
import { posix } from 'node:path';
import { readRequests } from '../../manifest/html';
import { replaceUrls } from '../../manifest/replace-urls';
import { decodeSegment } from '../../manifest/route-path';
import type { Site } from '../../manifest/site';
import { withoutQuery } from '../../manifest/url-path';

// A URL can have thousands of segments, and no file of a build lies that deep.
const MAX_DEPTH = 16;

export function mayHaveRelativeUrls({ manifest }: Site): boolean {
  return (manifest.publicPath ?? 'auto') === 'auto';
}

/** The document `name` with the URLs that its hints have, or nothing if none is relative. */
export function withAbsoluteUrls(site: Site, name: string, content: Buffer): Buffer | undefined {
  // Latin-1 keeps every byte, whatever the page's charset.
  const html = content.toString('latin1');
  if (readRequests(html).base !== undefined) return undefined;
  const changed = replaceUrls(html, (url) => {
    const path = withoutQuery(url);
    if (/^(\/|[a-z][\w+.-]*:|$)/i.test(path)) return url;
    const file = decodeSegment(Buffer.from(path, 'latin1').toString());
    const asset = site.asset(posix.join(posix.dirname(name), file));
    if (!asset) return url;
    const absolute = withoutQuery(site.urlOf(asset));
    return absolute.replace(/['&]/g, (mark) => `&#${mark.charCodeAt(0)};`) + url.slice(path.length);
  });
  return changed === html ? undefined : Buffer.from(changed, 'latin1');
}

/** The listed file that a script asked for in the folder of a deep link. */
export function misplacedFile(site: Site, path: string): string | undefined {
  if (!mayHaveRelativeUrls(site) || !site.holds(path)) return undefined;
  const segments = site.fileAt(path)?.split('/') ?? [];
  for (let start = Math.max(1, segments.length - MAX_DEPTH); start < segments.length; start++) {
    const name = segments.slice(start).join('/');
    if (site.isResource(name)) return name;
  }
  return undefined;
}
