import type { Asset } from './types';

export interface OpeningTag {
  name: string;
  attributes: Record<string, string>;
  /** The tag is `html.slice(start, end)`. */
  start: number;
  end: number;
}

/** How a tag requests a file. */
export interface TagRequest extends Pick<Asset, 'module' | 'crossorigin' | 'integrity'> {
  href: string;
  /** The tag runs the script or applies the style, and does not only preload it. */
  applies: boolean;
}

const SCRIPT_TYPE = /^(|module|(text|application)\/(x-)?(java|ecma)script)$/;

/** What a page's tags make a current browser fetch, in order, and its `<base href>`. */
export function readRequests(html: string): { base?: string; requests: TagRequest[] } {
  const tags = readTags(html);
  const base = tags.find((tag) => tag.name === 'base' && 'href' in tag.attributes)?.attributes.href;
  const requests = tags.flatMap((tag): TagRequest[] => {
    const request = requestOf(tag);
    return request?.href ? [{ ...request, href: request.href, ...securityOf(tag) }] : [];
  });
  return { base, requests };
}

/** The tags that a browser acts on, whichever plugin wrote the page. */
export function readTags(html: string): OpeningTag[] {
  // Most servers never read a page, and start without the parser.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { Parser }: typeof import('htmlparser2') = require('htmlparser2');
  const tags: OpeningTag[] = [];
  let inertDepth = 0;
  const parser = new Parser({
    onopentag(name, attributes, implied) {
      if (isInert(name)) inertDepth++;
      if (implied || inertDepth > 0) return;
      tags.push({ name, attributes, start: parser.startIndex, end: parser.endIndex + 1 });
    },
    onclosetag(name) {
      if (isInert(name)) inertDepth--;
    },
  });
  parser.end(html);
  return tags;
}

function isInert(name: string): boolean {
  return name === 'template' || name === 'noscript';
}

export function requestOf({
  name,
  attributes,
}: OpeningTag): { href?: string; applies: boolean; module?: boolean } | undefined {
  if (name === 'script') {
    const type = attributes.type?.trim().toLowerCase() ?? '';
    if (!SCRIPT_TYPE.test(type) || ('nomodule' in attributes && type !== 'module')) return;
    return { href: attributes.src?.trim(), applies: true, module: type === 'module' };
  }
  if (name !== 'link' || 'disabled' in attributes) return;
  const relations = attributes.rel?.toLowerCase().split(/\s+/) ?? [];
  const href = attributes.href?.trim();
  if (relations.includes('stylesheet')) return { href, applies: true };
  if (relations.includes('modulepreload')) return { href, applies: false, module: true };
  return relations.includes('preload') ? { href, applies: false } : undefined;
}

function securityOf({ attributes }: OpeningTag): Pick<Asset, 'crossorigin' | 'integrity'> {
  const mode = attributes.crossorigin?.toLowerCase();
  return {
    crossorigin: mode === undefined || mode === 'use-credentials' ? mode : 'anonymous',
    integrity: attributes.integrity?.trim().replace(/\s+/g, ' ') || undefined,
  };
}
