/** Finds the parts of a script as Rspack rendered it, without the time that parsing would take. */
import type { Range } from '../../common/splice';

export interface FactoryRange extends Range {
  id: string;
}

const TABLE_START =
  /^var __webpack_modules__ = \(\{\n|(?:\.push\(\[\[.*\], |\]\(".*", |_modules(?:__)? = |\.modules = )\{\n/m;
const ID = /(\d+|"(?:\\.|[^"\\])*")\s*(?:\/\*[^]*?\*\/\s*)*(: \((?=function))?/y;
const PARAMETERS = /(?:function )?\([^()]*\) \{\n(?:"use strict";\n)?/y;
// Rendering puts a path in its place, so only the code after it is as it was generated.
const PLACEHOLDER = /__RSPACK_PLUGIN_ASSET_AUTO_PUBLIC_PATH__|RSPACK_AUTO_\w+/;

/**
 * A module may hold text that looks like the end of a factory, as a bundle within a bundle does. So
 * each is skipped by its own code, of which `codeOf` gives the versions. Finds all of them or none.
 */
export function findFactories(
  text: string,
  codeOf: (id: string) => string[],
): { factories: FactoryRange[]; strict: boolean } {
  const table = TABLE_START.exec(text);
  const factories: FactoryRange[] = [];
  if (!table) return { factories, strict: false };

  const strict = /^"use strict";$/m.test(text.slice(0, table.index));
  let at = table.index + table[0].length;
  while (!text.startsWith('\n}', at)) {
    const header = matchAt(ID, text, at);
    const start = at + (header?.[0].length ?? 0);
    const parameters = header && matchAt(PARAMETERS, text, start);
    if (!header || !parameters) return { factories: [], strict };

    const id = String(JSON.parse(header[1]!));
    const closing = header[2] ? '\n\n}),\n' : '\n\n},\n';
    const end = endOfBody(text, start, codeOf(id), closing);
    if (end === undefined) return { factories: [], strict };
    at = end + closing.length;
    // The marks take in the parentheses, so that only commas and ids lie between factories.
    factories.push({ id, start: header[2] ? start - 1 : start, end: at - ',\n'.length });
  }
  return { factories, strict };
}

function endOfBody(
  text: string,
  from: number,
  codes: string[],
  closing: string,
): number | undefined {
  for (const code of codes) {
    const tail = code.split(PLACEHOLDER).at(-1)!;
    const found = text.indexOf(tail + closing, from);
    if (found >= 0) return found + tail.length;
  }
  return undefined;
}

/** The brace that opens the function around a runtime, and where the one that closes it stands. */
export function findBootstrap(text: string): { opening: Range; end: number } | undefined {
  const opening = /\((?:\(\) =>|function ?\(\)) (\{.*\n)/d.exec(text)?.indices![1];
  const end = text.lastIndexOf('\n})()\n') + 1;
  return opening && end > opening[0]
    ? { opening: { start: opening[0], end: opening[1] }, end }
    : undefined;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
