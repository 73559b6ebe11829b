import { Script } from 'node:vm';
import type { AnyNode } from 'acorn';
import { asBareUrl, rebaseUrl } from './rebase-url';

const END_TAG = /<\/(?=script[\s/>])/gi;
const SOURCE_MAP = /(\/\/[#@] sourceMappingURL=)(\S+)(?=\s*$)/;
const RELATIVE_IMPORT = /(?<![\w$.])import\(\s*(\/\*[^*]*\*\/\s*)*["'`]\.\.?\//;

/**
 * The text for a `<script>` that does what the file at `url` does, if there is such a text. Lines and
 * columns stay, but for one column after each end tag that is escaped here, and `sourceURL` has a
 * browser count them from the script's start.
 */
export function embedScript(code: string, url: string, isModule: boolean): string | undefined {
  // Inside a page a script has the page's URL, and no module can import it.
  if (RELATIVE_IMPORT.test(code) || (isModule && hasModuleSyntax(code))) return undefined;
  const ends = [...code.matchAll(END_TAG)].map(({ index }) => index);
  if (ends.length > 0 && !canEscape(code, ends)) return undefined;

  const escaped = code
    .replace(END_TAG, '<\\/')
    .replace(SOURCE_MAP, (_, before, reference) => before + rebaseUrl(reference, url));
  // After `<!--` and `<script`, HTML ignores an end tag until it has seen `-->`.
  const closer = code.includes('<!--') ? '\n//-->' : '';
  return `${escaped}\n//# sourceURL=${asBareUrl(url)}${closer}`;
}

/** Whether the script does nothing but hand modules to webpack's runtime, whenever that comes. */
export function isChunk(code: string): boolean {
  return /\)\.push\(\[\s*\[/.test(code.slice(0, 2000));
}

/** A chunk that was cut from an entry says so last. Another chunk with a tag may start an entry. */
export function isEntryPart(code: string): boolean {
  const end = code.replace(SOURCE_MAP, '').slice(-500);
  return isChunk(code) && /\.h2split\s*(=|\|\|)/.test(end);
}

/** Such as `import`, `export` or `import.meta`. The code is only parsed. */
function hasModuleSyntax(code: string): boolean {
  try {
    new Script(code);
    return false;
  } catch {
    return true;
  }
}

/** A backslash shows in a tagged template's raw text, and cannot follow the `<` of `a</script>/`. */
function canEscape(code: string, ends: number[]): boolean {
  // Minifiers escape end tags themselves, so few servers ever need the parser.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { parse }: typeof import('acorn') = require('acorn');
  const isHarmed = (value: unknown): boolean => {
    if (Array.isArray(value)) return value.some(isHarmed);
    const node = value as AnyNode | null;
    if (!node?.type || !spans(node, ends)) return false;
    if (node.type === 'Literal') return ends.includes(node.start - 1);
    const isRaw = node.type === 'TaggedTemplateExpression';
    if (isRaw && node.quasi.quasis.some((text) => spans(text, ends))) return true;
    return Object.values(node).some(isHarmed);
  };
  try {
    return !isHarmed(parse(code, { ecmaVersion: 'latest' }));
  } catch {
    return false;
  }
}

/** Whether the slash of one of the end tags lies in the node. */
function spans({ start, end }: AnyNode, ends: number[]): boolean {
  return ends.some((index) => start <= index + 1 && index + 1 < end);
}
