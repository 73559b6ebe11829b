/// <reference lib="dom" />
import type { Id, Runtime } from './runtime.mjs';

declare const RETRIES: number, RELOAD: boolean, ES_MODULES: boolean;
declare const __webpack_require__: Runtime;

/** `h2split` marks one that was given up on. */
type ChunkError = Error & { code?: string; h2split?: boolean };

const FIRST_WAIT_MS = 250;
// A router may run guards between a click and its import().
const CLICK_LEADS_FOR_MS = 1000;

/**
 * Asks again for a chunk that failed, and then tells the page. A browser remembers that an ES module
 * failed, so `importAgain` gets it by another URL.
 */
export function recoverChunks(importAgain?: (id: Id, attempt: number) => Promise<unknown>): void {
  // A DOM that only stands in for a browser's could not tell the page.
  if (!document.createEvent) return;
  const loadChunk = __webpack_require__.e;
  const destination = RELOAD ? followClicks() : undefined;
  let imports = 0;

  __webpack_require__.e = (id, priority) => {
    const url = RELOAD ? destination!() : self.location?.href;
    const attempt = (tries: number): Promise<unknown> =>
      loadChunk(id, priority).catch((error: ChunkError) => {
        const isOfModule = ES_MODULES && error.name == 'TypeError';
        const isOfChunk = isOfModule || /Chunk_?Load/i.test(error.name + error.code);
        // A plugin that retries by itself calls this function again, and passes the error on.
        if (!isOfChunk || error.h2split) throw error;
        if (tries >= RETRIES) throw giveUp(error, url);

        const again = (): Promise<unknown> => attempt(tries + 1);
        const waited = new Promise((resolve) => setTimeout(resolve, FIRST_WAIT_MS << tries));
        if (!isOfModule) return waited.then(again);
        const imported = waited.then(() => importAgain!(id, ++imports));
        return imported.then(__webpack_require__.C).then(again, again);
      });
    return attempt(0);
  };
}

function giveUp(error: ChunkError, url: string): ChunkError {
  const detail = { error, url };
  // Internet Explorer has no constructor for events.
  const event = document.createEvent('CustomEvent');
  event.initCustomEvent('h2split-chunkerror', false, true, detail);
  error.h2split = true;
  if (dispatchEvent(event) && RELOAD && navigator.onLine) loadOnce(detail.url);
  return error;
}

/** Many routers change the URL only once the route's code is there. */
function followClicks(): () => string {
  let clicked: { href: string; at: number } | undefined;
  const remember = (link: EventTarget): void => {
    const { tagName, host, href, target } = link as HTMLAnchorElement;
    if (tagName == 'A' && host == location.host && !target) clicked = { href, at: Date.now() };
  };
  const onClick = (event: Event): void => {
    clicked = undefined;
    event.composedPath?.().forEach(remember);
  };
  addEventListener('click', onClick, true);
  return () =>
    clicked && Date.now() - clicked.at < CLICK_LEADS_FOR_MS ? clicked.href : location.href;
}

/** Once for each path and build, so that it cannot loop. The function that names files tells builds apart. */
function loadOnce(url: string): void {
  try {
    const key = 'h2split ' + new URL(url, location.href).pathname + __webpack_require__.u;
    if (sessionStorage.getItem(key)) return;
    sessionStorage.setItem(key, '1');
    if (url != location.href) history.pushState(null, '', url);
    // Unlike a navigation, this asks the server for a page that is in the cache.
    location.reload();
  } catch {
    // Without storage, nothing could stop a loop.
  }
}
