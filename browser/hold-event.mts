/// <reference lib="dom" />

/** Keeps an event of the page from its listeners. The returned function lets them have it. */
export function holdEvent(type: 'DOMContentLoaded' | 'load', target: EventTarget): () => void {
  let held: Event | undefined;
  const hold = (event: Event): void => (held = event).stopImmediatePropagation();
  addEventListener(type, hold, true);
  return () => {
    removeEventListener(type, hold, true);
    if (held) {
      // Internet Explorer has no constructor for events.
      held = document.createEvent('Event');
      held.initEvent(type, true, false);
      target.dispatchEvent(held);
    }
  };
}
