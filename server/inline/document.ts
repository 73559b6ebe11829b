import { readTags } from '../../manifest/html';
import type { DiskFile } from '../files/folder';
import { PageBody } from './body';
import { prepared } from './prepared';
import { readText, type InlineFile } from './files';
import { namesIn, planInlining } from './plan';
import { permitsOf, policiesIn } from './policy';
import { writeInlined } from './write';

export interface InlinedDocument {
  inlined: ReadonlySet<string>;
  body: PageBody;
}

/** A built page with `files` inside, if its own policies and those of `headerPolicies` allow it. */
export async function inlineDocument(
  document: DiskFile,
  files: InlineFile[],
  headerPolicies: string[],
): Promise<InlinedDocument | undefined> {
  const version = `${document.path} ${document.etag}`;
  const source = await prepared.obtain(version, 2 * document.size, () => readSource(document));
  if (!source) return undefined;

  const policies = [...headerPolicies, ...source.policies];
  const writing = { permits: permitsOf(policies), hasPolicy: policies.length > 0 };
  const make = (isKept: boolean): InlinedDocument | undefined => {
    const plan = planInlining(source.html, files, writing.permits);
    const html = plan && writeInlined(source.html, plan, writing);
    return plan && { inlined: namesIn(plan), body: new PageBody(html!, isKept) };
  };
  // A nonce is new in each response.
  if (writing.permits.script || writing.permits.style) return make(false);

  const key = JSON.stringify([version, writing, files.map((file) => file.version)]);
  const length = files.reduce((sum, { text }) => sum + Buffer.byteLength(text), document.size);
  // The page, and at most as much again for its compressed copies.
  return prepared.obtain(key, 2 * length, () => make(true));
}

async function readSource(
  file: DiskFile,
): Promise<{ html: string; policies: string[] } | undefined> {
  const html = await readText(file);
  if (html === undefined) return undefined;
  const contents = readTags(html)
    .filter(
      ({ attributes }) => attributes['http-equiv']?.toLowerCase() === 'content-security-policy',
    )
    .map(({ attributes }) => attributes.content);
  return { html, policies: policiesIn(...contents) };
}
