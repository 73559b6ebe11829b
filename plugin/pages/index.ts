import type { Output } from '../common/output';
import { rootPageUrls, type PageEdits, type ShownDocuments } from './root-urls';

export { readDocuments } from './documents';
export { warnOfRelativeUrls } from './root-urls';

/** Makes each page find its files from every path that shows it. */
export type PagesStage = (output: Output) => PageEdits;

export function pagesStage(findPages: (output: Output) => ShownDocuments): PagesStage {
  return (output) => rootPageUrls(findPages(output));
}
