import { originOf, withoutQuery } from '../../manifest/url-path';

/** A reference in the file at `fileUrl`, written so that it means the same in any page. */
export function rebaseUrl(reference: string, fileUrl: string): string {
  if (/^($|#|\/\/|[a-z][a-z\d+.-]*:)/i.test(reference)) return reference;
  const file = asBareUrl(withoutQuery(fileUrl));
  if (reference.startsWith('/')) return originOf(file) + reference;
  return (reference.startsWith('?') ? file : file.replace(/[^/]*$/, '')) + reference;
}

/** Encodes what would end a `url()`, a string or a comment. */
export function asBareUrl(url: string): string {
  return url.replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}
