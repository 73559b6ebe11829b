import { readTags, requestOf, type OpeningTag } from '../../manifest/html';
import { decodeSegment } from '../../manifest/route-path';
import { originOf, pathOf } from '../../manifest/url-path';
import type { InlineFile } from './files';
import type { Permits } from './policy';

/** A file that goes into the page, and the tag that loaded it, unless webpack's runtime did. */
export interface Inlining {
  file: InlineFile;
  tag?: OpeningTag;
  isModule: boolean;
}

/** What to change in a page. */
export interface Plan {
  inlinings: Inlining[];
  /** The page's own preloads of inlined files. */
  preloads: OpeningTag[];
}

/** Nothing, if the page would still ask for every file that it has a tag for. */
export function planInlining(
  html: string,
  files: InlineFile[],
  permits: Permits,
): Plan | undefined {
  // Every inlined page has a script, which fetches the files for the next visit.
  if (permits.script === undefined) return undefined;
  const requests = readTags(html).flatMap((tag) => {
    const request = requestOf(tag);
    return request?.href ? [{ ...request, href: request.href, tag }] : [];
  });

  const plan: Plan = { inlinings: [], preloads: [] };
  for (const file of files.filter(({ kind }) => permits[kind] !== undefined)) {
    const own = requests.filter(({ href }) => names(href, file));
    const [request, ...repeats] = own.filter(({ applies }) => applies);
    const isModule = Boolean(file.asset.module);
    const isPlain = request && isReplaceable(request.tag) && Boolean(request.module) === isModule;
    if (request ? !isPlain || repeats.length > 0 : !file.isInert.untagged) continue;
    plan.inlinings.push({ file, tag: request?.tag, isModule });
    plan.preloads.push(...own.filter(({ applies }) => !applies).map(({ tag }) => tag));
  }

  return plan.inlinings.some(({ tag }) => tag) ? plan : undefined;
}

export function namesIn({ inlinings }: Plan): Set<string> {
  return new Set(inlinings.map(({ file }) => file.name));
}

/** The tag's URL may be relative, and may have another query than the manifest's. */
function names(href: string, { url }: InlineFile): boolean {
  const [asked, path] = [decodeSegment(pathOf(href)), decodeSegment(pathOf(url))];
  if (!originOf(href) && !asked.startsWith('/')) {
    return path.endsWith(`/${asked.replace(/^(\.\.?\/)+/, '')}`);
  }
  return asked === path && originOf(href) === originOf(url);
}

/** An inline element has no events to handle, and cannot be an alternate style sheet. */
function isReplaceable({ name, attributes }: OpeningTag): boolean {
  const hasHandler = Object.keys(attributes).some((attribute) => attribute.startsWith('on'));
  return !hasHandler && (name === 'script' || attributes.rel?.toLowerCase() === 'stylesheet');
}
