/// <reference lib="dom" />
import type { Early } from './react-lazy.mjs';
import type { Runtime } from './runtime.mjs';

declare const __webpack_require__: Runtime;

/**
 * A preloaded sheet applies as soon as its link is added, but the link says so only later. This
 * makes the chunk handler of that name tell React's `lazy()` at once.
 */
export function tellAppliedStyles(handler: string): void {
  const load = __webpack_require__.f[handler]!;
  const isApplied = (tag: HTMLLinkElement): unknown => tag.sheet || !tag.onload;
  __webpack_require__.f[handler] = (id, pending, priority) => {
    const index = pending.length;
    load(id, pending, priority);
    const links = document.querySelectorAll('link[rel=stylesheet]');
    if (pending[index] && [].every.call(links, isApplied)) (pending[index] as Early).now = Object;
  };
}
