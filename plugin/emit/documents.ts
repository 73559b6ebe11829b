import type { Asset } from '../../manifest/types';
import { readTags, type OpeningTag } from '../html';
import { decodePage } from '../pages/encoding';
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

function readDocument(file: OutputFile, files: OutputFiles, publicPath: PublicPath): Document {
  const tags = readTags(decodePage(file.content()));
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
