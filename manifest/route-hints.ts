// What a route hints besides its files: the origins that it connects to, and the data that it fetches.
import { createShapeMatcher } from './match';
import { dataParts, dataUrl } from './route-data';
import type { Site } from './site';
import type { Page, Route } from './types';

/** A route, or the fallback, which has neither. */
export type HintedPage = Page & Partial<Route>;

export function preconnectOrigins({ preconnect = [] }: HintedPage): string[] {
  return [...new Set(preconnect.map((origin) => new URL(origin).origin))];
}

/** Gives the URLs that the page will fetch, from a percent-encoded path that its route matches. */
export function createDataUrls(site: Site, page: HintedPage): (path: string) => string[] {
  const { path: routePath, data = [] } = page;
  if (routePath === undefined || data.length === 0) return () => [];
  const match = createShapeMatcher([{ ...page, path: routePath }]);
  return (path) => {
    const own = path.slice(site.prefix.length - 1);
    const shape = match(own)?.shape;
    const segments = own.split('/').filter(Boolean);
    const templates = data.map((template) => shape && dataParts(template, shape));
    return [...new Set(templates.flatMap((parts) => (parts && dataUrl(parts, segments)) ?? []))];
  };
}

/** The URLs that are the same on all of the route's pages, for a host that cannot fill one in. */
export function fixedDataUrls({ data = [] }: HintedPage): string[] {
  return [...new Set(data.flatMap((template) => dataParts(template, [])?.join('') ?? []))];
}

export function preconnectLink(origin: string): string {
  return `<${origin}>; rel=preconnect`;
}

/** `crossorigin` gives it the mode and the credentials of a plain `fetch()`. */
export function dataLink(url: string): string {
  return `<${url}>; rel=preload; as=fetch; crossorigin`;
}
