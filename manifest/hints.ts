import { createHash } from 'node:crypto';
import type { Site } from './site';
import type { Asset, AssetKind, Page } from './types';
import { originOf } from './url-path';

// NGINX answers 502 when upstream headers outgrow its 4 KB buffer, and cookies need room too.
export const MAX_LINK_BYTES = 3000;

const BY_IMPORTANCE: AssetKind[] = ['style', 'script', 'font', 'image'];

export interface Hint {
  name: string;
  asset: Asset;
  url: string;
  /** One value of a Link header. */
  link: string;
  /** Stands for this version of the file in the push cookie. Absent for a file on another host. */
  token?: string;
}

/** What to hint for a page, most important first, as far as the header has room. */
export function hintsFor(site: Site, page: Page, maxBytes = MAX_LINK_BYTES): Hint[] {
  const listed = [...new Set(page.assets)]
    .map((name) => ({ name, asset: site.asset(name)! }))
    // Chromium reads a hinted file as UTF-8, since the page has not yet named its charset.
    .filter(({ asset }) => !asset.legacyCharset);
  const hints = BY_IMPORTANCE.flatMap((kind) =>
    listed.filter(({ asset }) => asset.as === kind && !asset.age),
  ).map(({ name, asset }): Hint => {
    const url = site.urlOf(asset, page.urls?.[name]);
    const token = originOf(url) ? undefined : tokenOf(url, asset);
    return { name, asset, url, link: linkValue(url, asset), token };
  });
  return withinBytes(hints, maxBytes);
}

export function withinBytes<T extends { link: string }>(hints: T[], maxBytes: number): T[] {
  let bytes = -', '.length;
  return hints.filter(({ link }) => (bytes += link.length + ', '.length) <= maxBytes);
}

export function linkHeader(hints: { link: string }[]): string {
  return hints.map(({ link }) => link).join(', ');
}

/** A browser discards a preload that differs from the later request in any of these. */
function linkValue(url: string, { as, module, crossorigin, integrity }: Asset): string {
  const parts = [
    `<${url}>`,
    as === 'script' && module ? 'rel=modulepreload' : `rel=preload; as=${as}`,
  ];
  if (crossorigin === 'use-credentials') parts.push('crossorigin=use-credentials');
  else if (crossorigin || as === 'font') parts.push('crossorigin');
  if (integrity) parts.push(`integrity="${integrity}"`);
  return parts.join('; ');
}

/** The cookie that lists what a client was pushed: tokens end to end, the latest first. */
export const PUSH_COOKIE = {
  name: 'h2split',
  tokenLength: 4,
  maxLength: 256,
  attributes: (base: string) => `; Path=${base}; Max-Age=604800; HttpOnly; SameSite=Lax`,
};

function tokenOf(url: string, { size, integrity }: Asset): string {
  const digest = createHash('sha256').update(`${url} ${size} ${integrity}`).digest('base64url');
  return digest.slice(0, PUSH_COOKIE.tokenLength);
}

/** A request header by which the NGINX config says that it adds Link, and whether it takes a 103. */
export const PROXY_HEADER = { name: 'h2split-proxy', takes103: 'link, 103', takesNo103: 'link' };
