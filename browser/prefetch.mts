/// <reference lib="dom" />
import type { Runtime } from './runtime.mjs';

declare const WHEN_VISIBLE: boolean;
declare const __webpack_require__: Runtime;
declare const navigator: { connection?: { saveData?: boolean; effectiveType?: string } };

/** Fetches a route's files before the click on a link to it, once the page has all of its own. */
export function prefetchLinks(): void {
  // First, so that a browser without promises stops before it has any listener.
  let ownFiles: Promise<unknown> = new Promise((resolve) =>
    document.readyState == 'complete' ? resolve(0) : addEventListener('load', resolve),
  );
  const loadChunk = __webpack_require__.e;
  __webpack_require__.e = (id, priority) => {
    const loaded = loadChunk(id, priority);
    ownFiles = Promise.all([ownFiles, loaded.catch(Object)]).then(Boolean);
    return loaded;
  };

  const prefetch = (link: EventTarget): void => {
    const { href, tagName } = link as HTMLAnchorElement;
    const { saveData, effectiveType } = navigator.connection || {};
    if (tagName == 'A' && !saveData && !/2g/.test(effectiveType!)) {
      ownFiles.then(() => __webpack_require__.h2split?.(href, true));
    }
  };
  // The path also leads into shadow trees.
  const onIntent = (event: Event): void => event.composedPath?.().forEach(prefetch);
  ['mouseover', 'focusin', 'touchstart'].forEach((type) =>
    addEventListener(type, onIntent, { capture: true, passive: true }),
  );
  if (WHEN_VISIBLE) watchLinks(prefetch);
}

function watchLinks(prefetch: (link: Element) => void): void {
  const whenIdle = self.requestIdleCallback || setTimeout;
  const screen = new IntersectionObserver((entries) =>
    entries.forEach(({ isIntersecting, target }) => {
      if (isIntersecting) whenIdle(() => prefetch(target));
    }),
  );
  let isDue: unknown;
  // From the start each time, since a link may also have changed its `href`, or left the page.
  const watch = (): void => {
    isDue ||= whenIdle(() => {
      isDue = screen.disconnect();
      document.querySelectorAll('a[href]').forEach((link) => screen.observe(link));
    });
  };
  const changes = { childList: true, subtree: true, attributeFilter: ['href'] };
  new MutationObserver(watch).observe(document, changes);
  watch();
}
