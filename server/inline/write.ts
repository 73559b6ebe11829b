/**
 * An inline script cannot be deferred, so each kind of file gets the form that keeps its meaning:
 * - A chunk only hands over modules. It runs as it is parsed, while the rest is still arriving.
 * - Any other classic script is *held*: the parser skips it, and a call in its tag's place runs it.
 *   That call is a module where the tag was deferred, and so has the same turn.
 * - A module, or a style with a tag, stands in its tag's place.
 * - A lazy style is held in a template, until webpack asks for it.
 *
 * The chunks and all that is held are the *bulk*. It comes last if it can, so that the page's own
 * markup and requests are in the first packets.
 */
import { startInlinedPage, type FileLink } from '../../browser/inlined-page';
import type { OpeningTag } from '../../manifest/html';
import { tag as openingTag, type Attributes } from '../../manifest/tags';
import type { Inlining, Plan } from './plan';
import type { Permits } from './policy';

const START = String(startInlinedPage).replace(/\n\s*(\/\/.*\s*)*/g, '\n');
const SKIPPED = 'text/plain';

export interface Writing {
  permits: Permits;
  /** The page has a Content-Security-Policy, or may get one. */
  hasPolicy: boolean;
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

export function writeInlined(
  html: string,
  { inlinings, preloads }: Plan,
  writing: Writing,
): string {
  const scriptTags = inlinings
    .flatMap(({ tag }) => (tag?.name === 'script' ? tag : []))
    .sort((a, b) => a.start - b.start);
  const hasModules = inlinings.some(({ isModule }) => isModule);
  const forms = inlinings.map((inlining, id) =>
    inlining.file.kind === 'style'
      ? styleForm(inlining, writing.permits.style)
      : scriptForm(inlining, { id, nonce: writing.permits.script, hasModules }),
  );
  const all = (place: keyof Form): string => forms.map((form) => form[place] ?? '').join('');

  const bodyEnd = html.search(/<\/body\s*>\s*(<\/html\s*>\s*)?$|$/i);
  const firstScript = scriptTags[0]?.start ?? bodyEnd;
  const bulkAt = scriptTags.some(blocksParser) ? firstScript : bodyEnd;
  return edit(html, [
    { start: bulkAt, end: bulkAt, text: all('bulk') + startScript(inlinings, writing) },
    { start: firstScript, end: firstScript, text: all('beforeScripts') },
    ...preloads.map((tag) => replacing(html, tag, '')),
    ...inlinings.flatMap(({ tag }, id) => (tag ? replacing(html, tag, forms[id]!.inPlace) : [])),
  ]);
}

/** A file's HTML, by where it goes. */
interface Form {
  inPlace?: string;
  beforeScripts?: string;
  bulk?: string;
}

function styleForm({ file, tag }: Inlining, nonce: string | undefined): Form {
  if (!tag) {
    const style = element('style', { nonce }, file.text);
    return { bulk: element('template', { 'data-h2split': true, 'data-href': file.url }, style) };
  }
  const kept = attributesOf(tag, /^(id|class|media|title|nonce|data-.*)$/);
  const attributes = { ...kept, ...(nonce && { nonce }), 'data-href': tag.attributes.href };
  return { inPlace: element('style', attributes, file.text) };
}

function scriptForm(
  { file, tag, isModule }: Inlining,
  { id, nonce, hasModules }: { id: number; nonce?: string; hasModules: boolean },
): Form {
  const script = (attributes: Attributes, text = ''): string =>
    element('script', { ...attributes, nonce: nonce || tag?.attributes.nonce }, text);
  const isChunk = !tag || file.isInert.tagged;
  // The tag stays, though it loads nothing: the entry models the polyfills' tag on it.
  const original = tag && attributesOf(tag, /./);

  if (isModule) {
    const module = script({ type: 'module' }, file.text);
    if (isChunk) return { beforeScripts: module };
    return { inPlace: script({ ...original, type: SKIPPED }) + module };
  }
  const mark = { 'data-h2split': String(id) };
  // Beside modules, a browser without them runs another build, and must not get this one's chunks.
  if (isChunk && !hasModules) return { bulk: script(mark, file.text) };

  const bulk = script({ type: SKIPPED, ...mark }, file.text);
  const call = script(
    { type: tag && blocksParser(tag) ? undefined : 'module' },
    `h2splitRun(${id})`,
  );
  if (!tag) return { bulk, beforeScripts: call };
  return { bulk, inPlace: script({ ...original, nomodule: true, ...mark }) + call };
}

function startScript(inlinings: Inlining[], writing: Writing): string {
  const links = inlinings.map((inlining) => linkFor(inlining, writing));
  const values = JSON.stringify(links).replaceAll('<', '\\u003c');
  const code = `(${START})(${values})`;
  return element('script', { nonce: writing.permits.script }, code);
}

/** A policy judges a preload as it does the file itself, but browsers warn of one that is not used. */
function linkFor({ file, tag }: Inlining, { permits, hasPolicy }: Writing): FileLink {
  const { module, crossorigin } = file.asset;
  return {
    rel: hasPolicy ? 'preload' : 'prefetch',
    as: file.kind,
    href: tag?.attributes.src ?? tag?.attributes.href ?? file.url,
    crossorigin: crossorigin ?? (module ? 'anonymous' : undefined),
    nonce: permits[file.kind] || undefined,
  };
}

function blocksParser({ attributes }: OpeningTag): boolean {
  const isModule = attributes.type?.trim().toLowerCase() === 'module';
  return !isModule && !('defer' in attributes || 'async' in attributes);
}

function attributesOf({ attributes }: OpeningTag, wanted: RegExp): Attributes {
  const kept = Object.entries(attributes).filter(([name]) => wanted.test(name));
  return Object.fromEntries(kept.map(([name, value]) => [name, value || true]));
}

function element(name: string, attributes: Attributes, content: string): string {
  return `${openingTag(name, attributes)}${content}</${name}>`;
}

function replacing(html: string, { name, start, end }: OpeningTag, text = ''): Edit {
  const rest = name === 'script' ? /^[^]*?<\/script[^>]*>/i.exec(html.slice(end))?.[0] : '';
  return { start, end: end + (rest?.length ?? 0), text };
}

/** Edits at one place apply in the order given. */
function edit(html: string, edits: Edit[]): string {
  let [edited, position] = ['', 0];
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    edited += html.slice(position, start) + text;
    position = end;
  }
  return edited + html.slice(position);
}
