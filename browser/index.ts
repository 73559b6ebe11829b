// The plugin adds `h2split` to webpack's runtime once it sees this module in the build.
declare const __webpack_require__: { h2split?: (url: string) => void } | undefined;

/**
 * Starts fetching the files of the route that `url` matches, without running or applying them.
 * Does nothing for a URL that matches no route, or outside a browser build with the plugin.
 */
export function preloadRoute(url: string | { href: string }): void {
  if (typeof __webpack_require__ === 'undefined' || !__webpack_require__.h2split) return;
  __webpack_require__.h2split(typeof url === 'string' ? url : url.href);
}
