import { requestFile, tagOf, type File } from './request-file.mjs';
import type { Runtime } from './runtime.mjs';
import { waitForRoute } from './wait-for-route.mjs';

/** Of a classic chunk, its module factories. Of an ES module, its exports. */
type Contents = Record<string, unknown>;

/** A file that has run pushes its name here, and then its contents. */
type Arrivals = (string | Contents | undefined)[];

/** Calls `run` once `files` have run, which is at once if they have. A module tells its `own` URL. */
type Start = (files: File[], run: () => void, own?: string) => void;

/** What the runtime's entries wait for: files cut from them, polyfills, and the route's files. */
declare const PARTS: boolean, POLYFILLS: boolean, ROUTE: boolean;
declare const ES_MODULES: boolean;
declare const self: { h2split?: Arrivals; document?: Document };
declare const __webpack_require__: Runtime;

/**
 * Lets an entry wait for its other files, and fetch those that no tag brings. It also waits for
 * `polyfills` where `hasFeatures` is falsy or throws. `runtime` names the file that holds this code.
 */
export function createStart(runtime: string, polyfills?: File, hasFeatures?: () => unknown): Start {
  // A worklet has no `self`, and can fetch nothing.
  const page = typeof self != 'undefined' && self.document;
  // A module, and any script in Internet Explorer, is not told its tag.
  const runtimeTag =
    (PARTS || POLYFILLS) && page && ((page.currentScript as HTMLScriptElement) || tagOf(runtime));

  return (files, run, own) => {
    if (typeof self == 'undefined') return run();
    if (POLYFILLS && !passes(hasFeatures!)) files = [polyfills!].concat(files);
    const entryTag = !ES_MODULES && page && (page.currentScript as HTMLScriptElement);

    const launch = (): void => {
      // A widget reads its settings from its own tag.
      if (entryTag)
        Object.defineProperty(page, 'currentScript', { value: entryTag, configurable: true });
      try {
        run();
      } finally {
        if (entryTag) delete (page as { currentScript?: unknown }).currentScript;
      }
    };
    const proceed = (): void =>
      ROUTE && page ? waitForRoute(files, entryTag ? entryTag.src : own, launch) : launch();
    if ((PARTS || POLYFILLS) && files.length) whenArrived(files, runtimeTag || undefined, proceed);
    else proceed();
  };
}

function passes(test: () => unknown): unknown {
  try {
    return test();
  } catch {
    // What the test builds on is missing too.
  }
}

function whenArrived(files: File[], model: HTMLScriptElement | undefined, done: () => void): void {
  const arrivals = self.h2split || (self.h2split = []);
  const push = arrivals.push;
  const isMissing = (file: File): boolean => arrivals.indexOf(file[0]) < 0;
  let isDone: boolean | undefined;

  const check = (): void => {
    if (isDone || files.some(isMissing)) return;
    isDone = true;
    if (PARTS)
      files.forEach((file) => install(arrivals[arrivals.indexOf(file[0]) + 1] as Contents));
    done();
  };
  // Earlier entries go first, and one that throws does not stop the next.
  arrivals.push = (name, contents) => {
    try {
      return push.call(arrivals, name, contents);
    } finally {
      check();
    }
  };
  // Without its polyfills the app may still run, and webpack does not start it without its code.
  const request = (isWritten: boolean, file: File): boolean =>
    requestFile(file, model, () => arrivals.push(file[0]), isWritten);
  files.filter(isMissing).reduce(request, false);
  check();
}

function install(contents: Contents | undefined): void {
  if (ES_MODULES) return contents && __webpack_require__.C(contents);
  // Another build on the page may have used the same ids, and then webpack has ignored ours.
  for (const id in contents) __webpack_require__.m[id] = contents[id];
}
