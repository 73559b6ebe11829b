import { readRequests, type TagRequest } from '../../manifest/html';
import { decodePage } from '../common/page-encoding';
import type { OutputFile, OutputFiles } from '../common/output-files';
import { findFileByUrl, type PublicPath, type Reference } from '../common/urls';

/** An HTML file of the build, and the build's files that its tags fetch, in order. */
export interface Document {
  file: OutputFile;
  hasBase: boolean;
  fetches: TagFetch[];
}

export type TagFetch = Reference & Omit<TagRequest, 'href'>;

export function readDocuments(files: OutputFiles, publicPath: PublicPath): Document[] {
  return (
    [...files.values()]
      .filter((file) => file.kind === 'document')
      .map((file) => readDocument(file, files, publicPath))
      // HTML that the app imports as an asset is no page.
      .filter(({ file, fetches }) => !file.pattern || fetches.length > 0)
  );
}

function readDocument(file: OutputFile, files: OutputFiles, publicPath: PublicPath): Document {
  const { base, requests } = readRequests(decodePage(file.content()));
  const fetches = requests.flatMap(({ href, ...request }): TagFetch[] => {
    const reference = findFileByUrl(href, { document: file.name, base }, files, publicPath);
    return reference ? [{ ...reference, ...request }] : [];
  });
  return { file, hasBase: base !== undefined, fetches };
}
