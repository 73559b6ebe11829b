import { holdEvent } from './hold-event.mjs';

/** Its URL from the output folder, and its SHA-256 in base64. */
export type File = [name: string, sha256?: string];

/** The way to the output folder: from the runtime's file, a page without that tag, and a worker. */
declare const FROM_RUNTIME: string, FROM_PAGE: string, FROM_WORKER: string;
declare const TRUSTED_TYPES: boolean, ES_MODULES: boolean;
declare const __webpack_require__: { tu: (url: string) => string };
declare function importScripts(url: string): void;

/** Has a file run, unless the page has a tag for it. `settle` follows, whether it loaded or not. */
export function requestFile(
  file: File,
  runtimeTag: HTMLScriptElement | undefined,
  settle: () => void,
  isWritten: boolean,
): boolean {
  try {
    if (!self.document) importScripts(trusted(FROM_WORKER + file[0]));
    else if (!tagOf(file[0])) {
      const tag = tagLike(runtimeTag, file);
      // While the parser waits, a written tag runs before whatever follows the entry in the page.
      const current = document.currentScript as HTMLScriptElement | null;
      if (!TRUSTED_TYPES && !ES_MODULES && document.readyState == 'loading') {
        if (current && current.src && !current.async) document.write(tag.outerHTML);
      }
      // The parser stops at the first written tag, so only that one shows whether writing works.
      if (isWritten || tagOf(file[0])) {
        addEventListener('DOMContentLoaded', settle, true);
        return true;
      }
      append(tag, settle);
    }
  } catch {
    settle();
  }
  return isWritten;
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
  if (ES_MODULES) tag.type = 'module';
  if (model) {
    tag.setAttribute('nonce', model.nonce || model.getAttribute('nonce')!);
    if (model.crossOrigin) tag.crossOrigin = model.crossOrigin;
    if (model.integrity && file[1]) tag.integrity = 'sha256-' + file[1];
  }
  return tag;
}

/** The entry was meant to run before DOMContentLoaded, so that event waits for the file. */
function append(tag: HTMLScriptElement, settle: () => void): void {
  const release = holdEvent('DOMContentLoaded', document);
  document.head.appendChild(tag).onload = tag.onerror = () => {
    try {
      settle();
    } finally {
      release();
    }
  };
}

function trusted(url: string): string {
  return TRUSTED_TYPES ? __webpack_require__.tu(url) : url;
}
