/// <reference lib="dom" />
/**
 * Scripts go through the bundler's own loader, which only registers their modules. Other files get
 * a preload link, which a browser uses only if the file is later requested in the very same way.
 * This runs before any polyfill, and keeps to old built-ins.
 */
import { dataUrl, type DataParts } from './data-url.mjs';
import { matches, type Shape } from './match-route.mjs';
import type { Id, Pending, Preloader, Runtime } from './runtime.mjs';

/** A shape, then a value in each column that the build uses. */
export type Row = [Shape, ...unknown[]];

/** The index of each column, or 0 if no route has one. */
declare const SCRIPTS: number, EXTRACTED_STYLES: number, STYLES: number, FONTS: number;
declare const IMAGES: number, DATA: number, ORIGINS: number, PAGE: number, AREA: number;
/** Which tables have rows, and which of them the page preloads for its own URL. */
declare const PATHS: boolean, HASHES: boolean, OWN_PATH: boolean, OWN_HASH: boolean;
/** Other URLs may be asked for. */
declare const ON_DEMAND: boolean;
declare const AWAITS_STYLES: boolean, CROSS_ORIGIN: string | false, STYLES_LIKE_SCRIPTS: boolean;
declare const __webpack_require__: Runtime;

/** Asks for the files of the page's route. */
export function createPreloader(pathRows: Row[], hashRows: Row[]): Preloader {
  const pending: Pending = [];
  const trusted = document.querySelector<HTMLElement>('script[nonce]');
  // The entry has yet to tell the bundler.
  if (trusted && !__webpack_require__.nc) __webpack_require__.nc = trusted.nonce;

  /** `waits` is there for the page's own route. */
  function preload(row: Row | undefined, segments: string[], waits?: Pending): void {
    const each = <T = Id,>(column: number, action: (item: T) => unknown): unknown =>
      row && (row[column] as T[]).forEach(action);
    const style = (id: Id, name: string): void => link('style', name, waits, id);

    if (ORIGINS && waits) each<string>(ORIGINS, (origin) => link('', origin, waits));
    if (EXTRACTED_STYLES)
      each(EXTRACTED_STYLES, (id) => style(id, __webpack_require__.miniCssF(id)));
    if (STYLES) each(STYLES, (id) => style(id, __webpack_require__.k(id)));
    if (SCRIPTS) each(SCRIPTS, (id) => script(id, waits || []));
    if (DATA && waits)
      each<DataParts>(DATA, (parts) => link('fetch', dataUrl(parts, segments), waits));
    if (FONTS) each<string>(FONTS, (name) => link('font', name, waits));
    if (IMAGES) each<string>(IMAGES, (name) => link('image', name, waits));
  }

  function preloadOwn(rows: Row[], url: string): void {
    preload(rowOf(rows, url), segmentsOf(url), pending);
  }

  function preloadOther(rows: Row[], url: string, here: string, isGuess?: boolean): void {
    const row = rowOf(rows, url);
    const isClosed = AREA && isGuess && row && row[AREA] && row[AREA] != rowOf(rows, here)?.[AREA];
    if (!isClosed) preload(row, []);
  }

  if (OWN_PATH) preloadOwn(pathRows, location.pathname);
  if (OWN_HASH) preloadOwn(hashRows, location.hash);

  return (url, isGuess) => {
    if (ON_DEMAND && url) {
      const to = document.createElement('a');
      to.href = url;
      if (to.host == location.host) {
        if (PATHS) preloadOther(pathRows, to.pathname, location.pathname, isGuess);
        // Where every route stands after the `#`, the app may name one as its router does.
        const hash = HASHES && (to.hash || (!PATHS && !isGuess && to.pathname));
        if (HASHES && hash) preloadOther(hashRows, hash, location.hash, isGuess);
      }
    }
    return pending;
  };
}

function segmentsOf(url: string): string[] {
  return (HASHES ? url.replace(/^#!?|[?#].*/g, '') : url).match(/[^/]+/g) || [];
}

function rowOf(rows: Row[], url: string): Row | undefined {
  const segments = segmentsOf(url);
  return rows.filter((row) => matches(row[0], segments) && (!PAGE || isPage(row[PAGE])))[0];
}

/** Among pages with one runtime, a route's own has a script whose URL matches its pattern. */
function isPage(pattern: unknown): boolean {
  const hasUrl = (tag: HTMLScriptElement): boolean => RegExp(pattern as string).test(tag.src);
  return !pattern || [].some.call(document.scripts, hasUrl);
}

function script(id: Id, waits: Pending): void {
  const hashes = CROSS_ORIGIN && __webpack_require__.sriHashes;
  // With lazy hashes, this one may come only with the chunk that imports it.
  if (CROSS_ORIGIN && hashes && !hashes[id]) return;
  const load = __webpack_require__.l;
  // Another plugin's wrapper may need the app. Unless told of that, the bundler would wait for good.
  __webpack_require__.l = (url, done, key, chunk, priority) => {
    try {
      load(url, done, key, chunk, priority);
    } catch {
      done();
    }
  };
  __webpack_require__.f.j!(id, waits);
  __webpack_require__.l = load;
  // The app's own import() tries again, and reports a failure.
  Promise.all(waits).catch(Object);
}

function link(as: string, name: string | undefined, waits?: Pending, chunk?: Id): void {
  const url = (DATA || ORIGINS) && (!as || as == 'fetch') ? name : __webpack_require__.p + name;
  const quoted = JSON.stringify(url);
  // The page may have asked for the file already, or hold it.
  if (!name || document.querySelector(`link[href=${quoted}],[data-href=${quoted}]`)) return;
  const tag = document.createElement('link');
  tag.rel = ORIGINS && !as ? 'preconnect' : 'preload';
  tag.as = as;
  tag.href = url!;
  tag.nonce = __webpack_require__.nc || '';
  if (ON_DEMAND && !waits) tag.fetchPriority = 'low';
  if ((FONTS && as == 'font') || (DATA && as == 'fetch')) tag.crossOrigin = 'anonymous';
  if (CROSS_ORIGIN && as == 'style') {
    const hash = STYLES_LIKE_SCRIPTS
      ? __webpack_require__.sriExtractCssHashes?.[chunk!] ||
        __webpack_require__.sriCssHashes?.[chunk!]
      : __webpack_require__.sriHashes?.[chunk + '_css/mini-extract'];
    const sendsCredentials = STYLES_LIKE_SCRIPTS && CROSS_ORIGIN == 'use-credentials';
    if (hash) tag.integrity = hash;
    if (hash || sendsCredentials || tag.href.indexOf(location.origin + '/'))
      tag.crossOrigin = CROSS_ORIGIN;
  }
  if (AWAITS_STYLES && waits && (!(FONTS || IMAGES || DATA || ORIGINS) || as == 'style')) {
    waits.push(new Promise((resolve) => (tag.onload = tag.onerror = resolve)));
  }
  document.head.appendChild(tag);
}
