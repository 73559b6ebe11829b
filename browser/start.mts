import { requestFiles, tagOf, type File } from './request-files.mjs';

type Factories = Record<string, unknown>;

/** A file that has run pushes its name here, and then the module factories that it brought. */
type Arrivals = (string | Factories)[];

/** Calls `run` once `files` have run, which is at once if they have. */
type Start = (files: File[], run: () => void, factories?: Factories) => void;

declare const self: { h2split?: Arrivals; document?: Document };

/**
 * Lets an entry wait for its other files, and fetch those that no tag brings. It also waits for
 * `polyfills` where `hasFeatures` is falsy or throws. `runtime` names the file that holds this code.
 */
export function createStart(runtime: string, polyfills?: File, hasFeatures?: () => unknown): Start {
  // A worklet can fetch nothing.
  if (typeof self == 'undefined') return (_, run) => run();
  const page = self.document;
  // A module, and any script in Internet Explorer, is not told its tag.
  const runtimeTag = page && ((page.currentScript as HTMLScriptElement) || tagOf(runtime));

  return (files, run, factories) => {
    let isModern;
    try {
      isModern = !polyfills || hasFeatures!();
    } catch {
      // What the test builds on is missing too.
    }
    if (!isModern) files = [polyfills!].concat(files);
    if (!files.length) return run();

    const arrivals = self.h2split || (self.h2split = []);
    const push = arrivals.push;
    const entryTag = page && page.currentScript;
    const isMissing = (file: File): boolean => arrivals.indexOf(file[0]) < 0;
    let hasRun = false;

    const runIfReady = (): void => {
      if (hasRun || files.some(isMissing)) return;
      hasRun = true;
      // Another build on the page may have used the same ids, and then webpack ignores ours.
      files.forEach((file) => {
        const brought = arrivals[arrivals.indexOf(file[0]) + 1] as Factories;
        for (const id in brought) factories![id] = brought[id];
      });
      // A widget reads its settings from its own tag.
      if (entryTag)
        Object.defineProperty(page, 'currentScript', { value: entryTag, configurable: true });
      try {
        run();
      } finally {
        if (entryTag) delete (page as { currentScript?: unknown }).currentScript;
      }
    };

    // Earlier entries go first, and one that throws does not stop the next.
    arrivals.push = (name, brought) => {
      try {
        return push.call(arrivals, name, brought);
      } finally {
        runIfReady();
      }
    };
    // Without its polyfills the app may still run, and webpack does not start it without its code.
    requestFiles(files.filter(isMissing), runtimeTag, (file) => arrivals.push(file[0]));
    runIfReady();
  };
}
