/** Lines of a config, nested as they were put together. What is false is left out. */
export type Lines = string | false | undefined | Lines[];

/** NGINX reads a parameter into a buffer of 4 KB. */
export const MAX_TOKEN_BYTES = 4000;

/** NGINX has no escape for `$` in a value, but `geo` takes its values as plain text. */
export const DOLLAR = '${h2split_dollar}';
export const DOLLAR_DEFINITION = 'geo $h2split_dollar { default "$"; }';

export function flatten(lines: Lines): string[] {
  if (Array.isArray(lines)) return lines.flatMap(flatten);
  return typeof lines === 'string' ? [lines] : [];
}

export function block(head: string, ...body: Lines[]): string[] {
  return [`${head} {`, ...flatten(body).map((line) => line && `  ${line}`), '}'];
}

export function when(condition: string, ...body: Lines[]): string[] {
  const lines = flatten(body);
  const oneLine = `if (${condition}) {${lines.map((line) => ` ${line}`).join('')} }`;
  return oneLine.length <= 110 || lines.length < 2 ? [oneLine] : block(`if (${condition})`, lines);
}

/** A comment, with a blank line before it, and the lines that it is about. */
export function section(comment: string, ...body: Lines[]): Lines {
  return flatten(body).length > 0 && ['', `# ${comment}`, body];
}

/** Quotes text for a directive that knows no variables. */
export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
}

/** Quotes text for a directive that would expand a variable in it. */
export function value(text: string): string {
  return quote(text).replaceAll('$', () => DOLLAR);
}

/** Sets a variable to any text, in several steps if it is long. */
export function setText(variable: string, text: string): string[] {
  const parts = pack(text.match(/[^$]{1,200}|\$/gu) ?? [''], (part) => value(part));
  return parts.map((part, index) => {
    const before = index === 0 ? '' : `\${${variable.slice(1)}}`;
    return `set ${variable} "${before}${value(part.join('')).slice(1)};`;
  });
}

/** A pattern for just this text, with nothing in it that NGINX's own parser would read. */
export function literalPattern(text: string): string {
  return text.replace(/[^\w/\u0080-\uffff-]/g, (character) =>
    character === '.' ? '\\.' : `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** Conditions of which one holds if the variable is one of the texts. */
export function isOneOf(variable: string, texts: string[], operator: '~' | '~*' = '~'): string[] {
  if (texts.length === 1 && operator === '~' && !texts[0]!.includes('$')) {
    return [`${variable} = ${quote(texts[0]!)}`];
  }
  const groups = pack(texts.map(literalPattern), (pattern) => `${pattern}|`);
  return groups.map((patterns) => `${variable} ${operator} "^(?:${patterns.join('|')})\\z"`);
}

/** Splits items into runs that each fit a parameter when written. */
function pack(items: string[], write: (item: string) => string): string[][] {
  const runs: string[][] = [];
  let room = 0;
  for (const item of items) {
    const bytes = Buffer.byteLength(write(item));
    if (bytes > room) {
      runs.push([]);
      room = MAX_TOKEN_BYTES;
    }
    runs.at(-1)!.push(item);
    room -= bytes;
  }
  return runs;
}
