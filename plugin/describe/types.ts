import type { Manifest } from '../../manifest/types';
import type { Output } from '../common/output';
import type { Document } from '../pages/documents';
import type { BuiltPages } from './built-pages';

/** An output with its HTML read. Its public path is the one that the pages really use. */
export interface PagedOutput extends Output {
  documents: Document[];
  pages: BuiltPages;
}

export interface Description extends PagedOutput {
  /** Later stages add to it. */
  manifest: Manifest;
}
