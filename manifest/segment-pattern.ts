/*
 * A route's `patterns` are regular expressions of the app's router, and come to run in JavaScript,
 * PCRE and RE2, on servers, against any URL. So only a part of JavaScript's syntax is taken:
 * characters, classes, groups, alternatives and repeats, with no repeat that can take for ever.
 */
const MAX_LENGTH = 500;
// RE2 refuses a higher count.
const MAX_COUNT = 1000;
const TOKEN =
  /\((?:\?:|(?!\?))|[)|]|([*+?]|\{\d+(?:,\d*)?\})\??|(\[(?:\\.|[^\\\]])*\]|\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\[dDwWsS\W_]|[^\\^$([])/gy;
const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));

interface Token {
  text: string;
  /** The ASCII characters that it matches, if it stands for one character. */
  characters?: string[];
  /** How often at most, if it repeats what comes before it. */
  count?: number;
}

/** Why `pattern` cannot be a route's, as a clause; or nothing. */
export function patternProblem(pattern: string): string | undefined {
  if (pattern.length > MAX_LENGTH) return `it is longer than ${MAX_LENGTH} characters`;
  try {
    new RegExp(pattern);
  } catch {
    return 'it is no regular expression';
  }
  const tokens = tokensOf(pattern);
  if (tokens.map(({ text }) => text).join('') !== pattern) {
    return 'not every server has anchors, lookarounds and backreferences';
  }
  if (tokens.some(({ text, count }) => count && Number(/\d+(?=,?\})/.exec(text)) > MAX_COUNT)) {
    return `it counts beyond ${MAX_COUNT}`;
  }
  return canRunAway(tokens) ? 'a repeat within a repeat could stall a server' : undefined;
}

export function canMatchSlash(pattern: string): boolean {
  return tokensOf(pattern).some(({ characters }) => characters?.includes('/'));
}

/** Tests the whole of a text, as the URL has it. */
export function compilePattern(pattern: string): (text: string) => boolean {
  const regex = new RegExp(`^(?:${pattern})$`, 'i');
  // With several open repeats, the time grows by a power of the length.
  const isLinear = tokensOf(pattern).filter(({ count }) => count === Infinity).length < 2;
  return (text) => (isLinear || text.length <= MAX_LENGTH) && regex.test(text);
}

/** The same pattern with no capture, and with no character that a config file would read. */
export function portablePattern(pattern: string, spansSegments: boolean): string {
  const parts = tokensOf(pattern).map(({ text, characters }) => {
    if (!characters) return text === '(' ? '(?:' : text;
    const wanted = characters.filter((it) => spansSegments || it !== '/');
    // What takes a percent-encoded letter in a URL takes that letter where a server has decoded it.
    const isOpen = wanted.length === 0 || [...'%A0'].every((it) => wanted.includes(it));
    const listed = isOpen ? ASCII.filter((it) => !wanted.includes(it)) : wanted;
    if (wanted.length === 0) return '[^\\s\\S]';
    if (listed.length === 0) return '[\\s\\S]';
    return !isOpen && /^\w$|^\\?\W$/.test(text) && text !== '.'
      ? escapeText(text.at(-1)!)
      : `[${isOpen ? '^' : ''}${rangesOf(listed)}]`;
  });
  return `(?:${parts.join('')})`;
}

/** A short text that a valid pattern matches. */
export function exampleOf(pattern: string): string {
  // For each open group: its parts so far, and whether its first alternative has ended.
  const groups = [{ parts: [] as string[], isDone: false }];
  for (const { text, characters, count } of tokensOf(pattern)) {
    if (text.startsWith('(')) groups.push({ parts: [], isDone: false });
    const closed = text === ')' ? groups.pop()!.parts.join('') : undefined;
    const group = groups.at(-1)!;
    group.isDone ||= text === '|';
    if (group.isDone) continue;
    const part = closed ?? characters?.findLast((it) => /[a-z\d]/.test(it)) ?? characters?.[0];
    if (part !== undefined) group.parts.push(part);
    else if (count) group.parts.push(group.parts.pop()!.repeat(Number(/\d+/.exec(text)) || 1));
  }
  return groups[0]!.parts.join('');
}

/** A pattern for just this text, with no character that a config file would read. */
export function escapeText(text: string): string {
  return text.replace(/[^\w/\u0080-\uffff-]/g, (it) => (it === '.' ? '\\.' : hexEscape(it)));
}

function tokensOf(pattern: string): Token[] {
  return [...pattern.matchAll(TOKEN)].map(([text, repeat, character]): Token => {
    if (repeat)
      return { text, count: repeat === '?' ? 1 : Number(/\d+(?=\})/.exec(repeat) ?? Infinity) };
    if (!character) return { text };
    const regex = new RegExp(`^${character}$`, 'i');
    return { text, characters: ASCII.filter((it) => regex.test(it)) };
  });
}

/** `(\w+)*` can split a text in every way. `(-\w+)*` cannot: only its first character starts it. */
function canRunAway(tokens: Token[]): boolean {
  const starts: number[] = [];
  return tokens.some(({ text }, index) => {
    if (text.startsWith('(')) starts.push(index + 1);
    if (text !== ')') return false;
    const body = tokens.slice(starts.pop(), index);
    const hasChoice = body.some((it) => it.text === '|' || (it.count && !/^\{\d+\}/.test(it.text)));
    if (!hasChoice || (tokens[index + 1]?.count ?? 1) <= 4) return false;
    return ![0, body.length - 1].some((at) => isSeparator(body, at));
  });
}

function isSeparator(body: Token[], at: number): boolean {
  const own = body[at]!.characters;
  if (!own || body[at + 1]?.count) return false;
  return body.every((it, index) => index === at || !it.characters?.some((c) => own.includes(c)));
}

function rangesOf(characters: string[]): string {
  const has = (code: number): boolean => characters.includes(ASCII[code]!);
  const written = characters.map((character) => {
    const code = character.charCodeAt(0);
    if (has(code - 1) && has(code + 1)) return '-';
    return /[\w/]/.test(character) ? character : hexEscape(character);
  });
  return written.join('').replace(/-+/g, '-');
}

function hexEscape(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
}
