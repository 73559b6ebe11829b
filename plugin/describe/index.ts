import type { Log } from '../common/build';
import type { Output } from '../common/output';
import type { OutputFiles } from '../common/output-files';
import type { PublicPath } from '../common/urls';
import type { Document } from '../pages/documents';
import { assignPages } from './built-pages';
import { manifestOf } from './manifest';
import type { Description, PagedOutput } from './types';

export type DescribeStage = (output: Output, log: Log) => Description;

type FindPages = (output: Output) => PagedOutput;

export function describeStage(
  findPages: FindPages,
  checkPages: (output: PagedOutput, log: Log) => void,
): DescribeStage {
  return (output, log) => {
    const paged = findPages(output);
    checkPages(paged, log);
    return { ...paged, manifest: manifestOf(paged) };
  };
}

/** Works out which page each URL shows, and what it loads. */
export function pageFinder(
  readDocuments: (files: OutputFiles, publicPath: PublicPath) => Document[],
): FindPages {
  return (output) => {
    const { files, routes, entries } = output;
    const documents = readDocuments(files, output.publicPath);
    const publicPath = publicPathInUse(output, documents);
    const code = (): string[] =>
      [...files.values()]
        .filter(({ kind }) => kind === 'script')
        .map((file) => file.content().toString());
    const pages = assignPages({ routes, entries, documents, prefix: publicPath.prefix, code });
    return { ...output, publicPath, documents, pages };
  };
}

/** With `auto`, the runtime fetches from wherever the page fetched the runtime. */
function publicPathInUse(output: Output, documents: Document[]): PublicPath {
  const entryFiles = new Set(output.entries.flatMap((entry) => entry.files));
  const tag = documents.flatMap(({ fetches }) => fetches).find(({ file }) => entryFiles.has(file));
  const isPlaced = output.autoPublicPath && tag && tag.prefix !== '/';
  return isPlaced ? { prefix: tag.prefix, floating: false } : output.publicPath;
}
