export interface Token {
  text: string;
  offset: number;
  /** The white space and comments before it. */
  gap: string;
  /** How many brackets of its statement are open before it. */
  depth: number;
}

/** A declaration, or what stands before a block, with the `;`, `{` or `}` that ends it. */
export interface Statement {
  tokens: Token[];
  /** Has no text at the end of the file. */
  end: Token;
  /** How many blocks it is in. */
  level: number;
}

// After "CSS Syntax Level 3", as far as is needed to tell where white space is only white space.
const SPACE = String.raw`[ \t\n\r\f]`;
const ESCAPE = String.raw`\\(?:[\da-f]{1,6}(?:\r\n|${SPACE})?|[^\n\r\f])`;
// A long run is matched in pieces that allow no going back, or the engine would run out of stack.
const run = (characters: string, name: string): string =>
  String.raw`(?=(?<${name}>${characters}{1,4096}))\k<${name}>`;
const NAME = String.raw`(?:[\w\-\x80-\uffff]+|${ESCAPE})`;
const stringIn = (quote: string, unclosed: string): string => {
  const text = run(String.raw`[^${quote}\\\n\r\f]`, `${unclosed}Text`);
  return String.raw`${quote}(?:${text}|${ESCAPE}|\\\r?[^])*(?:${quote}|(?<${unclosed}>))`;
};
const BARE_URL = String.raw`url\((?!${SPACE}*["'])(?:${run(String.raw`[^)\\]`, 'url')}|\\[^])*\)?`;
const DECIMAL = String.raw`-?\d*\.\d${NAME}*`;
const GAP = String.raw`(?:${SPACE}+|/\*[^]*?(?:\*/|$))*`;
const TOKEN = new RegExp(
  `(${GAP})(${stringIn('"', 'openDouble')}|${stringIn("'", 'openSingle')}|${BARE_URL}|${DECIMAL}|[#@]?${NAME}+|[^]|$)`,
  'giy',
);

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

/** Throws where a browser would recover by a line break, since minifying takes those out. */
export function* readStatements(css: string): Generator<Statement> {
  let tokens: Token[] = [];
  let level = 0;
  const closers: string[] = [];

  for (const { 1: gap = '', 2: text = '', index, groups } of css.matchAll(TOKEN)) {
    const token = { text, gap, offset: index + gap.length, depth: closers.length };
    if (text === '\\' || (groups?.openDouble ?? groups?.openSingle) !== undefined) {
      const line = css.slice(0, token.offset).split('\n').length;
      const fault = text === '\\' ? 'A backslash escapes nothing' : 'A string is not closed';
      throw new SyntaxError(`${fault} on line ${line}.`);
    }

    const opensBlock = text === '{' && !isCustomProperty(tokens);
    if (text === '' || (closers.length === 0 && (text === ';' || text === '}' || opensBlock))) {
      yield { tokens, end: token, level };
      if (text === '') return;
      if (text === '{') level++;
      if (text === '}' && level > 0) level--;
      tokens = [];
      continue;
    }

    tokens.push(token);
    const closer = CLOSERS.get(text);
    if (closer) closers.push(closer);
    else if (text === closers.at(-1)) closers.pop();
  }
}

export function isCustomProperty([name, colon]: Token[]): boolean {
  return Boolean(name?.text.startsWith('--')) && colon?.text === ':';
}
