/// <reference lib="dom" />

/** Its URL from the output folder, and its SHA-256 in base64. */
export type File = [name: string, sha256?: string];

/** The way to the output folder: from the runtime's file, a page without that tag, and a worker. */
declare const FROM_RUNTIME: string, FROM_PAGE: string, FROM_WORKER: string;
declare const TRUSTED_TYPES: boolean;
declare const __webpack_require__: { tu: (url: string) => string };
declare function importScripts(url: string): void;

const READY = 'DOMContentLoaded';

/** Has those files run that the page has no tag for. `settle` follows each, loaded or not. */
export function requestFiles(
  files: File[],
  runtimeTag: HTMLScriptElement | undefined,
  settle: (file: File) => void,
): void {
  try {
    if (!self.document)
      return files.forEach((file) => importScripts(trusted(FROM_WORKER + file[0])));
    files = files.filter((file) => !tagOf(file[0]));
    const tags = files.map((file) => tagLike(runtimeTag, file));

    // While the parser waits, a written tag runs before whatever follows the entry in the page.
    const current = document.currentScript as HTMLScriptElement | null;
    const parserWaits =
      document.readyState == 'loading' && current && current.src && !current.async;
    if (!TRUSTED_TYPES && parserWaits) tags.forEach((tag) => document.write(tag.outerHTML));

    if (files[0] && tagOf(files[0][0])) addEventListener(READY, () => files.forEach(settle), true);
    else tags.forEach((tag, index) => append(tag, () => settle(files[index]!)));
  } catch {
    files.forEach(settle);
  }
}

export function tagOf(name: string): HTMLScriptElement | undefined {
  const tags = document.getElementsByTagName('script');
  return [].filter.call(tags, (tag: HTMLScriptElement) => tag.src.indexOf(name) >= 0)[0];
}

/** A tag that meets the same Content-Security-Policy and CORS rules as `model`. */
function tagLike(model: HTMLScriptElement | undefined, file: File): HTMLScriptElement {
  const tag = document.createElement('script');
  const folder = model && model.src && model.src.replace(/[^/?#]*([?#].*)?$/, FROM_RUNTIME);
  tag.src = trusted((folder || FROM_PAGE) + file[0]);
  if (model) {
    tag.setAttribute('nonce', model.nonce || model.getAttribute('nonce') || '');
    if (model.crossOrigin) tag.crossOrigin = model.crossOrigin;
    if (model.integrity && file[1]) tag.integrity = 'sha256-' + file[1];
  }
  return tag;
}

/** The entry was meant to run before DOMContentLoaded, so that event waits for the file. */
function append(tag: HTMLScriptElement, settle: () => void): void {
  let held: Event | undefined;
  const hold = (event: Event): void => (held = event).stopImmediatePropagation();
  addEventListener(READY, hold, true);
  document.head.appendChild(tag).onload = tag.onerror = () => {
    removeEventListener(READY, hold, true);
    try {
      settle();
    } finally {
      if (held) {
        // Internet Explorer has no constructor for events.
        held = document.createEvent('Event');
        held.initEvent(READY, true, false);
        document.dispatchEvent(held);
      }
    }
  };
}

function trusted(url: string): string {
  return TRUSTED_TYPES ? __webpack_require__.tu(url) : url;
}
