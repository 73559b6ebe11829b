import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { Site } from '../../manifest/site';
import type { Asset, Page } from '../../manifest/types';
import type { DiskFile } from '../files/folder';
import type { FileSender } from '../files/send';
import { prepared } from './prepared';
import { embedScript, isChunk, isEntryPart } from './embed-script';
import { embedStyle } from './embed-style';

// Beyond this, the round trip that is saved is small beside the bytes that come twice.
const MAX_PAGE_BYTES = 4 * 1024 * 1024;

/** A script or a style of a page, ready to stand in its HTML. */
export interface InlineFile extends Embedded {
  name: string;
  kind: 'script' | 'style';
  asset: Asset;
  url: string;
  /** Changes whenever anything else here does. */
  version: string;
}

interface Embedded {
  text: string;
  /** It does nothing by itself, and so may come ahead of its turn: with no tag, and with one. */
  isInert: { untagged: boolean; tagged: boolean };
}

/** Those of the page's files that can be inlined, as they are on disk now. */
export async function inlineFilesOf(
  site: Site,
  page: Page,
  sender: FileSender,
): Promise<InlineFile[]> {
  const found = await Promise.all(
    [...new Set(page.assets)].map(async (name) => {
      const asset = site.asset(name)!;
      const isCode = (asset.as === 'script' || asset.as === 'style') && !asset.legacyCharset;
      const file = isCode && (await sender.find(name, { headers: {} }))?.file;
      return file ? [{ name, asset, file }] : [];
    }),
  ).then((lists) => lists.flat());
  if (sizeOf(found) > MAX_PAGE_BYTES) return [];

  const files = found.map(async ({ name, asset, file }): Promise<InlineFile[]> => {
    const url = site.urlOf(asset, page.urls?.[name]);
    const { as, module, crossorigin, integrity } = asset;
    const version = [file.path, file.etag, url, module, crossorigin, integrity].join();
    // A string takes two bytes a character, once it has one beyond Latin-1.
    const embedded = await prepared.obtain(version, 2 * file.size, () => embed(file, asset, url));
    return embedded
      ? [{ ...embedded, name, kind: as as 'script' | 'style', asset, url, version }]
      : [];
  });
  const inlinable = (await Promise.all(files)).flat();
  // A page that waits for most of its script anyway would only get the rest twice.
  const scripts = found.filter(({ asset }) => asset.as === 'script');
  const inlined = scripts.filter(({ name }) => inlinable.some((file) => file.name === name));
  return sizeOf(inlined) >= sizeOf(scripts) / 2 ? inlinable : [];
}

function sizeOf(found: { file: DiskFile }[]): number {
  return found.reduce((sum, { file }) => sum + file.size, 0);
}

/** The file's text, unless HTML would change it. */
export async function readText(file: DiskFile, integrity?: string): Promise<string | undefined> {
  const bytes = file.body ?? (await readFile(file.path).catch(() => undefined));
  if (!bytes || !isUtf8(bytes) || bytes.includes(0)) return undefined;
  // A browser checks only what it fetches, and must still get to refuse a changed file.
  return !integrity || hasIntegrity(bytes, integrity) ? bytes.toString() : undefined;
}

async function embed(file: DiskFile, asset: Asset, url: string): Promise<Embedded | undefined> {
  const source = (await readText(file, asset.integrity))?.replace(/^\ufeff/, '');
  if (source === undefined) return undefined;
  if (asset.as === 'style') {
    // webpack is told at once that a held style has loaded, which its imports would not have.
    const untagged = !/@import/i.test(source);
    return { text: embedStyle(source, url), isInert: { untagged, tagged: false } };
  }
  const text = embedScript(source, url, Boolean(asset.module));
  if (text === undefined) return undefined;
  return { text, isInert: { untagged: isChunk(source), tagged: isEntryPart(source) } };
}

function hasIntegrity(bytes: Buffer, integrity: string): boolean {
  return [...integrity.matchAll(/(sha(?:256|384|512))-([\w+/=-]+)/g)].every(([, algorithm, hash]) =>
    createHash(algorithm!).update(bytes).digest().equals(Buffer.from(hash!, 'base64')),
  );
}
