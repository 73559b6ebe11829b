/// <reference lib="dom" />

/** The attributes of a link that fetches a file as a later visit will request it. */
export type FileLink = Record<string, string | undefined>;

/**
 * Runs in a page that the server has inlined files into, after the last of them, and makes them act
 * as files would. The server has no compiler and sends this function's text, so it may use nothing
 * from outside, and keeps to the syntax that Internet Explorer 11 can parse.
 */
export function startInlinedPage(files: FileLink[]): void {
  const head = document.head;
  const heldScripts: Record<string, HTMLScriptElement> = {};
  const heldStyles: Record<string, HTMLStyleElement> = {};
  // Any other browser obeys the `nomodule` tags, and loads the files.
  const isCapable = 'noModule' in document.createElement('script');

  // A script that the parser skipped for its type runs once it is put back without one. Its text
  // is never assigned, so it needs neither `eval` nor a Trusted Types policy.
  function runScript(id: number): void {
    if (!isCapable) return;
    const script = heldScripts[id]!;
    const tag = document.querySelector('script[src][data-h2split="' + id + '"]');
    // webpack takes its public path from this tag, and a widget its settings.
    Object.defineProperty(document, 'currentScript', { value: tag || script, configurable: true });
    script.removeAttribute('type');
    head.appendChild(script);
    script.remove();
    delete (document as { currentScript?: unknown }).currentScript;
  }

  // A held style takes the place of webpack's link, and so applies only if the app imports it, and
  // at that point of the cascade.
  function answerLinks(method: 'append' | 'appendChild'): void {
    head[method] = function (link: HTMLLinkElement) {
      const style = link && /^(stylesheet|preload)$/.test(link.rel) && heldStyles[link.href];
      // eslint-disable-next-line prefer-rest-params
      if (!style) return Object.getPrototypeOf(head)[method].apply(head, arguments);
      if (link.rel == 'stylesheet') {
        delete heldStyles[link.href];
        if (link.media) style.media = link.media;
        style.setAttribute('data-href', link.getAttribute('href')!);
        head.appendChild(style);
      }
      Promise.resolve().then(function () {
        link.dispatchEvent(new Event('load'));
      });
      return link;
    } as never;
  }

  function fetchFile(attributes: FileLink): void {
    const link = document.createElement('link');
    for (const name in attributes) link.setAttribute(name, attributes[name]!);
    if (!link.relList.supports(link.rel)) link.rel = 'preload';
    // Past `answerLinks`.
    head.insertBefore(link, null);
  }

  (self as unknown as Record<string, unknown>).h2splitRun = runScript;
  if (!isCapable) return;

  // The app finds the body as the template wrote it.
  document.currentScript!.remove();
  document.querySelectorAll('[data-h2split]:not([src])').forEach(function (element) {
    const url = element.getAttribute('data-href');
    element.remove();
    if (!url) {
      heldScripts[element.getAttribute('data-h2split')!] = element as HTMLScriptElement;
      return;
    }
    const style = (element as HTMLTemplateElement).content.firstChild as HTMLStyleElement;
    heldStyles[new URL(url, document.baseURI).href] = style;
    answerLinks('append');
    answerLinks('appendChild');
  });

  addEventListener('load', function fetchWhenIdle() {
    removeEventListener('load', fetchWhenIdle);
    const fetchFiles = files.forEach.bind(files, fetchFile);
    if (typeof requestIdleCallback == 'function')
      requestIdleCallback(fetchFiles, { timeout: 3000 });
    else setTimeout(fetchFiles, 1000);
  });
}
