import { createDataUrls, preconnectOrigins, type HintedPage } from './route-hints';
import type { Site } from './site';
import type { Asset } from './types';

/** HTML for a server's template. Both belong in `<head>`, the styles first. */
export interface Tags {
  styles: string;
  scripts: string;
}

export type Attributes = Record<string, string | boolean | undefined>;

/** `path` is the page's own, percent-encoded. */
export function tagsFor(site: Site, page: HintedPage, path: string, nonce?: string): Tags {
  const assets = (page.initial ?? page.assets).map((name): Asset => {
    const asset = site.asset(name)!;
    return { ...asset, url: page.urls?.[name] ?? asset.url };
  });
  const shared = ({ crossorigin, integrity }: Asset): Attributes => ({
    crossorigin,
    integrity,
    nonce,
  });

  const styles = assets
    .filter(({ as }) => as === 'style')
    .map((asset) => tag('link', { rel: 'stylesheet', href: site.urlOf(asset), ...shared(asset) }));
  const scripts = assets
    .filter(({ as }) => as === 'script')
    .sort((a, b) => Number(b.blocking ?? false) - Number(a.blocking ?? false))
    .map((asset) => tag('script', { ...timing(asset), src: site.urlOf(asset), ...shared(asset) }));
  const dataUrls = createDataUrls(site, page)(path);
  const hints = [
    ...preconnectOrigins(page).map((href) => tag('link', { rel: 'preconnect', href })),
    ...dataUrls.map((href) =>
      tag('link', { rel: 'preload', as: 'fetch', href, crossorigin: true }),
    ),
  ];
  return {
    styles: styles.join(''),
    scripts: [...hints, ...scripts.map((open) => `${open}</script>`)].join(''),
  };
}

function timing({ blocking, module }: Asset): Attributes {
  if (blocking) return {};
  return module ? { type: 'module' } : { defer: true };
}

/** An opening tag, without the attributes that are empty or false. */
export function tag(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value)
    .map(([key, value]) => (value === true ? ` ${key}` : ` ${key}="${escape(String(value))}"`));
  return `<${name}${written.join('')}>`;
}

function escape(text: string): string {
  return text.replace(/[&"'<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}
