export { readTags, type OpeningTag } from '../manifest/html';

export function isDocument(file: string): boolean {
  return /\.html?(\?|$)/i.test(file);
}
