import { isUtf8 } from 'node:buffer';
import type { Asset } from '../../manifest/types';
import { readTags, type OpeningTag } from '../html';
import type { OutputFile, OutputFiles } from './files';
import { locate, type PublicPath, type Reference } from './urls';

/** An HTML file of the build, and the build's files that its tags fetch, in order. */
export interface Document {
  file: OutputFile;
  hasBase: boolean;
  fetches: TagFetch[];
}

export interface TagFetch extends Reference, Pick<Asset, 'module' | 'crossorigin' | 'integrity'> {
  /** The tag runs the script or applies the style, and does not only preload it. */
  applies: boolean;
}

const UTF16_BY_MARK: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };
const SCRIPT_TYPE = /^(|module|(text|application)\/(x-)?(java|ecma)script)$/;

export function readDocuments(files: OutputFiles, publicPath: PublicPath): Document[] {
  return (
    [...files.values()]
      .filter((file) => file.kind === 'document')
      .map((file) => readDocument(file, files, publicPath))
      // HTML that the app imports as an asset is no page.
      .filter(({ file, fetches }) => !file.pattern || fetches.length > 0)
  );
}

/** A page's text, and the encoding in which an edited copy means the same to a browser. */
export function decodePage(content: Buffer): { html: string; encoding: 'utf8' | 'latin1' } {
  const utf16 = UTF16_BY_MARK[content.toString('hex', 0, 2)];
  // The byte-order mark stays, and overrules any charset that the page declares.
  if (utf16) return { html: `\uFEFF${new TextDecoder(utf16).decode(content)}`, encoding: 'utf8' };
  // Latin-1 takes the bytes of any legacy encoding there and back.
  const encoding = isUtf8(content) ? 'utf8' : 'latin1';
  return { html: content.toString(encoding), encoding };
}

function readDocument(file: OutputFile, files: OutputFiles, publicPath: PublicPath): Document {
  const tags = readTags(decodePage(file.content()).html);
  const base = tags.find((tag) => tag.name === 'base' && 'href' in tag.attributes)?.attributes.href;

  const fetches = tags.flatMap((tag): TagFetch[] => {
    const { href, ...request } = requestOf(tag) ?? { applies: false };
    const reference = href && locate(href, { document: file.name, base }, files, publicPath);
    return reference ? [{ ...reference, ...request, ...securityOf(tag) }] : [];
  });
  return { file, hasBase: base !== undefined, fetches };
}

function requestOf({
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
