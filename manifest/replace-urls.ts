import { readTags, type OpeningTag } from './html';

const URL_ATTRIBUTES = new Set(['src', 'href', 'poster', 'srcset', 'imagesrcset']);
const ATTRIBUTE = /([^\s"'<>/=]+)(\s*=\s*)("[^"]*"|'[^']*'|[^\s>]+)/g;

/** Replaces the URLs of the files that a page's tags request. `replace` gets and gives HTML. */
export function replaceUrls(html: string, replace: (url: string) => string): string {
  const rewrite = (attribute: string, name: string, equals: string, value: string): string => {
    if (!URL_ATTRIBUTES.has(name.toLowerCase())) return attribute;
    const quote = /^["']/.exec(value)?.[0] ?? '';
    const text = quote ? value.slice(1, -1) : value;
    const urls = /srcset$/i.test(name) ? text.replace(/[^\s,]+/g, replace) : replace(text);
    return name + equals + quote + urls + quote;
  };

  const withTag = (text: string, { start, end }: OpeningTag): string =>
    text.slice(0, start) + text.slice(start, end).replace(ATTRIBUTE, rewrite) + text.slice(end);
  return readTags(html)
    .filter(({ name }) => name !== 'a')
    .reduceRight(withTag, html);
}
