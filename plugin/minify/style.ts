import { LICENCE_COMMENT, type Minified } from './minified';
import { printStatement } from './css/print';
import { mapOf, type Anchor } from './css/source-map';
import { readStatements } from './css/statements';

/** Part of cache keys and file hashes: raise it with any change to the output. */
export const STYLE_REVISION = 'css 1';

const BYTE_ORDER_MARK = '\uFEFF';
const LICENCE = new RegExp(LICENCE_COMMENT, 'i');

/**
 * Takes out white space, comments and spare semicolons. Nothing is merged, moved or put in newer
 * syntax, so the result means the same to any browser, whatever that browser supports. Minifiers that
 * print from a syntax tree save little more once compressed, and respell what they do not know.
 */
export function minifyStyle(input: string, { sourceMap = false } = {}): Minified {
  const mark = input.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
  const css = input.slice(mark.length);
  const anchors: Anchor[] = [];
  let code = mark;
  let semicolon = '';

  for (const statement of readStatements(css)) {
    const { tokens, end, level } = statement;
    const { gap, offset, text } = tokens[0] ?? end;
    if (text !== '}' || level === 0) code += semicolon;
    code += licencesIn(gap);
    // `@charset` counts only at the very start, so it must not move there.
    if (code === '' && offset > 0 && text === '@charset') code = ' ';

    if (tokens.length > 0) anchors.push({ output: code.length, input: offset + mark.length });
    code += printStatement(statement);
    semicolon = end.text === ';' ? ';' : '';
    if (!semicolon) code += end.text;
  }
  return { code, map: sourceMap ? mapOf(code, input, anchors) : undefined, licences: [] };
}

function licencesIn(gap: string): string {
  const comments = gap.match(/\/\*[^]*?\*\//g) ?? [];
  return comments.filter((comment) => LICENCE.test(comment.slice(2))).join('');
}
