import { holdEvent } from './hold-event.mjs';
import type { File } from './request-file.mjs';
import type { Runtime } from './runtime.mjs';

declare const __webpack_require__: Runtime;

// As long as React would show a fallback for.
const MAX_WAIT_MS = 300;

/**
 * Gives the route's files, which are on their way, a moment to arrive, so that the first render
 * needs no fallback. `files` and the URL `own` are the entry's.
 */
export function waitForRoute(files: File[], own: string | undefined, launch: () => void): void {
  const pending = __webpack_require__.h2split?.();
  const deferred = document.querySelectorAll<HTMLScriptElement>(
    'script[defer][src]:not([nomodule]),script[type=module]',
  );
  const last = deferred[deferred.length - 1]?.src;
  // Whatever runs after the entry's tags may rely on the entry having run.
  const isLast = last && (last == own || files.some((file) => last.indexOf(file[0]) >= 0));
  if (!isLast || !pending?.[0]) return launch();

  const steps = [launch, holdEvent('DOMContentLoaded', document), holdEvent('load', self)];
  // In tasks of their own, which the app's errors do not keep from running.
  const stopWaiting = (): void => steps.splice(0).forEach((step) => setTimeout(step));
  setTimeout(stopWaiting, MAX_WAIT_MS);
  Promise.all(pending).then(stopWaiting, stopWaiting);
}
