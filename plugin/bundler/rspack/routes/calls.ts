import { tokenizer, tokTypes, type Token } from 'acorn';

/** An `import()`, a `require` in one of its forms, or a glob, as the source has it. */
export interface Call {
  /** Such as `import` or `require.context`. */
  callee: string;
  /** The text of each string, part of a template and regular expression among its arguments. */
  texts: string[];
  /** The request, where the first argument is nothing but strings, or an array that starts so. */
  request?: string;
  /** The code between its parentheses. */
  code: string;
}

const CALLEE = /(import(?:\.meta\.\w+)?|require(?:\.\w+)?)\s*\(/y;
const JOINERS = [tokTypes.backQuote, tokTypes.plusMin, tokTypes.bracketL];

export function callAt(source: string, start: number): Call | undefined {
  CALLEE.lastIndex = start;
  const callee = CALLEE.exec(source)?.[1];
  if (!callee) return undefined;

  const rest = source.slice(CALLEE.lastIndex);
  const texts: string[] = [];
  let request: string | undefined = '';
  let isInFirst = true;
  let depth = 1;
  for (const token of tokenizer(rest, { ecmaVersion: 'latest' })) {
    const { type } = token;
    if (type === tokTypes.parenL) depth++;
    if (type === tokTypes.parenR && --depth === 0)
      return { callee, texts, request, code: rest.slice(0, token.start) };

    const text = textOf(token);
    if (text !== undefined) texts.push(text);
    if (type === tokTypes.comma || type === tokTypes.bracketR) isInFirst = false;
    if (!isInFirst || request === undefined || JOINERS.includes(type)) continue;
    request = text === undefined ? undefined : request + text;
  }
  return undefined;
}

function textOf(token: Token): string | undefined {
  const { type, value } = token as Token & { value: string & { pattern: string } };
  if (type === tokTypes.regexp) return value.pattern;
  return type === tokTypes.string || type === tokTypes.template ? value : undefined;
}
