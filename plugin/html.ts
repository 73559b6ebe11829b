import { Parser } from 'htmlparser2';

export interface OpeningTag {
  name: string;
  attributes: Record<string, string>;
  /** The tag is `html.slice(start, end)`. */
  start: number;
  end: number;
}

export function isDocument(file: string): boolean {
  return /\.html?(\?|$)/i.test(file);
}

/** The tags that a browser acts on, whichever plugin wrote the page. */
export function readTags(html: string): OpeningTag[] {
  const tags: OpeningTag[] = [];
  let inertDepth = 0;
  const parser = new Parser({
    onopentag(name, attributes, implied) {
      if (isInert(name)) inertDepth++;
      if (implied || inertDepth > 0) return;
      tags.push({ name, attributes, start: parser.startIndex, end: parser.endIndex + 1 });
    },
    onclosetag(name) {
      if (isInert(name)) inertDepth--;
    },
  });
  parser.end(html);
  return tags;
}

function isInert(name: string): boolean {
  return name === 'template' || name === 'noscript';
}
