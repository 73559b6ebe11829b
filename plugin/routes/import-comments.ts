import { parseExpressionAt, type Expression } from 'acorn';
import type { App } from './app';
import type { CodeSite } from './evaluator/source';
import { findAll } from './evaluator/syntax';
import type { ImportCall } from './module-graph';

const MARK = /\bh2splitRoute\s*:/;

export interface ImportComment {
  site: CodeSite;
  /** Undefined where the comment holds anything but paths in quotes. */
  paths?: string[];
  importCalls: ImportCall[];
}

/** Finds `import(/* h2splitRoute: "/path" *\/ './page')`. */
export function readImportComments(app: App): ImportComment[] {
  return app.mentioning(MARK, app.lazyImporters()).flatMap((module) =>
    findAll(module.ast, 'ImportExpression').flatMap((node) => {
      const links = [...(module.requestsAt(node)?.values() ?? [])];
      // A computed import, or one in dead code, does not load one certain module.
      const importCalls = links.length === 1 && links[0]!.importCall ? [links[0]!.importCall] : [];
      return module.comments
        .filter(({ start, end, value }) => start > node.start && end < node.end && MARK.test(value))
        .map(({ value }) => ({ site: { module, node }, paths: pathsIn(value), importCalls }));
    }),
  );
}

function pathsIn(comment: string): string[] | undefined {
  const { index, 0: mark } = MARK.exec(comment)!;
  const rest = comment.slice(index + mark.length);
  // Other magic comments may follow, after a comma.
  const code = /^\s*(\[[^\]]*\]|"[^"]*"|'[^']*')/.exec(rest)?.[0] ?? '';
  try {
    const value = parseExpressionAt(code, 0, { ecmaVersion: 'latest' });
    const items = (value.type === 'ArrayExpression' ? value.elements : [value]) as Expression[];
    const paths = items.map((item) => item.type === 'Literal' && item.value);
    return paths.every((path) => typeof path === 'string') ? paths : undefined;
  } catch {
    return undefined;
  }
}
