import { replaceUrls } from '../../manifest/replace-urls';
import { parseRoutePath } from '../../manifest/route-path';
import { encodePath } from '../../manifest/url-path';
import type { Log } from '../common/build';
import type { OutputFile, OutputFiles } from '../common/output-files';
import { isRelative, findFileByUrl, type PublicPath } from '../common/urls';
import type { Document } from './documents';
import { editPage } from '../common/page-encoding';
import { messages } from './messages';

/** A build's HTML files, and the paths that show them. */
export interface ShownDocuments {
  files: OutputFiles;
  publicPath: PublicPath;
  documents: Document[];
  pages: {
    routes: ShownRoute[];
  };
}

interface ShownRoute {
  path: string;
  declared: boolean;
  underBase?: boolean;
  document?: Document;
}

/** The new content of each page that changes. */
export type PageEdits = Map<OutputFile, string | Buffer>;

/**
 * webpack's default public path gives relative tags, which miss their files at `/blog/post`. Any
 * other page keeps them, as they also work from a subfolder, or from a disk.
 */
export function rootPageUrls(shown: ShownDocuments): PageEdits {
  const moving = shown.pages.routes.filter((route) => isFromRoot(route) && route.path !== '/');
  const shownElsewhere = new Set(moving.map((route) => route.document));

  const edits: PageEdits = new Map();
  for (const document of shown.documents) {
    if (!shownElsewhere.has(document) || document.hasBase) continue;
    const page = editPage(document.file.content(), (html) => withRootUrls(html, document, shown));
    if (page) edits.set(document.file, page);
  }
  return edits;
}

/** Where the config itself asks for relative URLs, they stay, with a warning if they must break. */
export function warnOfRelativeUrls({ pages }: ShownDocuments, log: Log): void {
  const broken = pages.routes.find(
    ({ document, ...route }) =>
      isFromRoot(route) &&
      document &&
      !document.hasBase &&
      document.fetches.some((fetch) => fetch.floating) &&
      depthOf(route.path) > document.file.name.split('/').length,
  );
  if (!broken) return;
  const message = messages.relativeUrls(broken.path, broken.document!.file.name);
  log.warn('relative-urls', message);
}

/** A router's base may well be the subfolder that the files are in. */
function isFromRoot({ declared, underBase }: ShownRoute): boolean {
  return declared && !underBase;
}

function depthOf(path: string): number {
  const segments = parseRoutePath(path);
  return segments.at(-1)?.kind === 'rest' ? Infinity : segments.length;
}

function withRootUrls(
  html: string,
  { file }: Document,
  { files, publicPath }: ShownDocuments,
): string {
  const rooted = (url: string): string => {
    const found = isRelative(url) && findFileByUrl(url, { document: file.name }, files, publicPath);
    if (!found || found.prefix !== '/' || /^[?#]|^$/.test(url)) return url;
    const path = encodePath(found.file.name).replace(/['&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    return `/${path}${url.replace(/^[^?#]*/, '')}`;
  };
  return replaceUrls(html, rooted);
}
