import type { Compilation } from 'webpack';
import { parseRoutePath } from '../../manifest/route-path';
import { encodePath } from '../../manifest/url-path';
import { readTags, type OpeningTag } from '../html';
import { editPage } from '../pages/encoding';
import { warn } from '../bundler/webpack/diagnostics';
import type { Build } from './build';
import type { Document } from './documents';
import { messages } from './messages';
import { isRelative, locate } from './urls';

const URL_ATTRIBUTES = new Set(['src', 'href', 'poster', 'srcset', 'imagesrcset']);
const ATTRIBUTE = /([^\s"'<>/=]+)(\s*=\s*)("[^"]*"|'[^']*'|[^\s>]+)/g;

/** webpack's default public path gives relative tags, which miss their files at `/blog/post`. */
export function rootPageUrls(compilation: Compilation, build: Build): void {
  const { routes, hashRoutes, fallback } = build.site;
  // Even a page's own path moves it to another folder when it gains or loses a trailing slash.
  const moving = routes.filter(({ declared, path }) => declared || path !== '/');
  const travelling = new Set(moving.map((route) => route.document));
  if (hashRoutes.length === 0) travelling.add(fallback?.document);

  for (const document of build.documents) {
    if (!travelling.has(document) || document.hasBase) continue;
    const page = editPage(document.file.content(), (html) => withRootUrls(html, document, build));
    const { RawSource } = compilation.compiler.webpack.sources;
    if (page) compilation.updateAsset(document.file.assetName, new RawSource(page));
  }
}

/** Where the config itself asks for relative URLs, they stay, with a warning if they must break. */
export function warnOfRelativeUrls(compilation: Compilation, { site }: Build): void {
  const broken = site.routes.find(
    ({ path, declared, document }) =>
      declared &&
      document &&
      !document.hasBase &&
      document.fetches.some((fetch) => fetch.floating) &&
      depthOf(path) > document.file.name.split('/').length,
  );
  if (!broken) return;
  const message = messages.relativeUrls(broken.path, broken.document!.file.name);
  warn(compilation, 'relative-urls', message);
}

function depthOf(path: string): number {
  const segments = parseRoutePath(path);
  return segments.at(-1)?.kind === 'rest' ? Infinity : segments.length;
}

function withRootUrls(html: string, { file }: Document, { files, publicPath }: Build): string {
  const rooted = (url: string): string => {
    const found = isRelative(url) && locate(url, { document: file.name }, files, publicPath);
    if (!found || found.prefix !== '/' || /^[?#]|^$/.test(url)) return url;
    const path = encodePath(found.file.name).replace(/['&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    return `/${path}${url.replace(/^[^?#]*/, '')}`;
  };

  const rewrite = (attribute: string, name: string, equals: string, value: string): string => {
    if (!URL_ATTRIBUTES.has(name.toLowerCase())) return attribute;
    const quote = /^["']/.exec(value)?.[0] ?? '';
    const text = quote ? value.slice(1, -1) : value;
    const urls = /srcset$/i.test(name) ? text.replace(/[^\s,]+/g, rooted) : rooted(text);
    return name + equals + quote + urls + quote;
  };

  const withTag = (text: string, { start, end }: OpeningTag): string =>
    text.slice(0, start) + text.slice(start, end).replace(ATTRIBUTE, rewrite) + text.slice(end);
  return readTags(html)
    .filter(({ name }) => name !== 'a')
    .reduceRight(withTag, html);
}
