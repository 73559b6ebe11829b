import { isCustomProperty, type Statement, type Token } from './statements';

/** Whether the gap between two tokens means nothing. */
type GapRule = (left: Token, right: Token) => boolean;

const COMBINATOR = /^[>+~]$/;
const OPERATOR = /^[>+~/*!<|=]$/;
/** Descriptors that give a custom property its value. */
const CUSTOM_VALUE = /^(initial-value|result)$/i;
/** `style()` compares text with a custom property's. The others hold Internet Explorer's code. */
const OPAQUE = /^(style|expression|progid)$/i;
const ENDS_IN_HEX_ESCAPE = /\\[\da-f]{1,6}$/i;

/** The statement without its end. */
export function printStatement({ tokens, end }: Statement): string {
  const [first, second] = tokens;
  if (!first) return '';
  if (isCustomProperty(tokens) || (CUSTOM_VALUE.test(first.text) && second?.text === ':')) {
    // Scripts read this text. Older browsers take `--x: ;` for empty, and `--x:;` for invalid.
    return `${first.text}:${asWritten(tokens.slice(2)) || (end.gap && ' ')}`;
  }
  // Only one spelling of `@charset` counts.
  if (first.text === '@charset') return asWritten(tokens) + end.gap;

  if (tokens.some(({ text }, i) => OPAQUE.test(text) && /^[(:]$/.test(tokens[i + 1]?.text ?? ''))) {
    return asWritten(tokens);
  }
  if (/^@media$/i.test(first.text)) return join(tokens, inMediaQuery);
  if (first.text.startsWith('@')) return join(tokens, inList);
  if (end.text === '{') return join(tokens, inSelector);
  return join(tokens.map(shortenValue), inDeclaration);
}

const inList: GapRule = ({ text: left }, { text: right }) =>
  // The space in `var(--x, )` is a value.
  left === ',' ? right !== ')' : left === '(' || right === ',' || right === ')';

const inMediaQuery: GapRule = (left, right) => inList(left, right) || left.text === ':';

const inSelector: GapRule = (left, right) =>
  inList(left, right) ||
  (right.depth === 0 &&
    (COMBINATOR.test(left.text) || COMBINATOR.test(right.text)) &&
    // `-->` is a token, and to some browsers so is `u+a`.
    !/^(--|u)$/i.test(left.text));

const inDeclaration: GapRule = (left, right) =>
  inList(left, right) ||
  (left.text === ':' && left.depth === 0) ||
  left.text === '/' ||
  right.text === '/' ||
  right.text === '!';

function asWritten(tokens: Token[]): string {
  return tokens.map(({ gap, text }, i) => (i === 0 ? text : gap + text)).join('');
}

function join(tokens: Token[], isIdle: GapRule): string {
  return tokens
    .map((right, i) => {
      const left = tokens[i - 1];
      if (!left || !right.gap) return right.text;
      const wouldFuse = OPERATOR.test(left.text) && OPERATOR.test(right.text);
      return (isIdle(left, right) && !wouldFuse ? '' : shortestGap(left, right)) + right.text;
    })
    .join('');
}

function shortestGap(left: Token, { gap }: Token): string {
  // A comment parts two tokens, but is no descendant combinator.
  if (gap.replace(/\/\*[^]*?\*\//g, '') === '') return '/**/';
  // An escape would swallow the space.
  return ENDS_IN_HEX_ESCAPE.test(left.text) ? '/**/ ' : ' ';
}

/** `0.5` as `.5` and `#ffcc00` as `#fc0`, which every browser has read since CSS 1. */
function shortenValue(token: Token, i: number, tokens: Token[]): Token {
  const startsValue = token.gap !== '' || /^[:(,]$/.test(tokens[i - 1]?.text ?? '');
  if (!startsValue) return token;
  const isId = /element$/i.test(tokens[i - 2]?.text ?? '');
  const text = token.text.replace(/^(-?)0\./, '$1.');
  return {
    ...token,
    text: isId ? text : text.replace(/^#([\da-f])\1([\da-f])\2([\da-f])\3$/i, '#$1$2$3'),
  };
}
