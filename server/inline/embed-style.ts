import { asBareUrl, rebaseUrl } from './rebase-url';

const COMMENT = /\/\*[^]*?\*\//.source;
const STRING = /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/.source;
const BARE_URL = /(?<![\w-])url\(\s*(?!["'\s])[^)\\]*(?:\\[^][^)\\]*)*\)/.source;
const OTHER = /\\[^]|@import|(?<![\w-])[\w-]*\(|[();]/.source;
const TOKEN = new RegExp([COMMENT, STRING, BARE_URL, OTHER].join('|'), 'gi');
/** Where a string is a URL. */
const TAKES_URL = /^(@import|(url|src|(-webkit-)?image-set)\()$/i;

/** The text for a `<style>` that does what the file at `url` does. */
export function embedStyle(css: string, url: string): string {
  const enclosing: string[] = [];
  let previous = '';
  const rebased = css.replace(TOKEN, (token) => {
    const rebase = (pattern: RegExp): string =>
      token.replace(pattern, (_, before, reference) => before + rebaseUrl(reference, url));
    if (token.startsWith('/*')) return rebase(/^(\/\*[#@] sourceMappingURL=)([^\s*]+)/);

    const context = enclosing.at(-1) ?? previous;
    previous = token;
    if (/^["']/.test(token)) return TAKES_URL.test(context) ? rebase(/^(.\s*)([^]*)(?=.$)/) : token;
    if (/^url\(./is.test(token)) return rebase(/^(url\(\s*)([^]*)(?=.$)/i);
    if (token === ')') enclosing.pop();
    else if (/^[\w-]*\($/.test(token)) enclosing.push(token);
    return token;
  });
  return `${rebased.replace(/<\/(?=style)/gi, '<\\/')}\n/*# sourceURL=${asBareUrl(url)} */`;
}
