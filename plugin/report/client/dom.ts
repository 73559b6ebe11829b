/// <reference lib="dom" />
import { formatByteSize } from '../../options/byte-size';

type Child = Node | string | false | undefined;
type Attributes = Record<string, string | (() => void) | undefined>;

/** A string child is always a text node, so no name from the project can become markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Child | Child[])[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/** Builds its body when first opened: a large build has far more rows than anyone reads. */
export function disclosure(summary: Child[], body: () => Child | Child[]): HTMLElement {
  const details = h('details', {}, h('summary', {}, summary));
  details.addEventListener('toggle', () => details.append(h('div', {}, body())), { once: true });
  return details;
}

/** The first `limit` items, and a button for the others. */
export function shortList<T>(items: T[], limit: number, row: (item: T) => Child): HTMLElement {
  const rows = (some: T[]): HTMLElement[] => some.map((item) => h('li', {}, row(item)));
  const showOthers = (): void => {
    const others = rows(items.slice(limit));
    more.replaceWith(...others);
    focusWithin(others[0]!);
  };
  const more = h('li', {}, button(`Show ${items.length - limit} more`, showOthers));
  return h('ul', {}, rows(items.slice(0, limit)), items.length > limit && more);
}

export function focusWithin(element: HTMLElement): void {
  const target = element.querySelector<HTMLElement>('button, summary');
  if (!target) element.tabIndex = -1;
  (target ?? element).focus();
}

export function button(label: string, click: () => void, title?: string): HTMLButtonElement {
  return h('button', { type: 'button', click, title }, label);
}

export function searchBox(label: string, onInput: (text: string) => void): HTMLInputElement {
  const input = (): void => onInput(box.value.trim().toLowerCase());
  const box = h('input', { type: 'search', placeholder: label, 'aria-label': label, input });
  return box;
}

export function size(bytes: number): string {
  return formatByteSize(Math.round(bytes));
}

export function percent(part: number, whole: number): string {
  return `${((100 * part) / (whole || 1)).toFixed(2)}%`;
}
