import path from 'node:path';

type Flags = Record<string, string | number | boolean>;

const BROWSER_CODE = path.join(__dirname, '../../browser');
const compiled = new Map<string, string>();

/**
 * An ES5 expression for one export of a module in `browser/`. `flags` stand for the constants that
 * it declares, so a page gets only the branches that its build needs.
 */
export function compileForBrowser(module: string, name: string, flags: Flags = {}): string {
  const key = JSON.stringify([module, name, flags]);
  if (!compiled.has(key)) compiled.set(key, toEs5(bundle(module, name, flags)));
  return compiled.get(key)!;
}

function bundle(module: string, name: string, flags: Flags): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const esbuild: typeof import('esbuild') = require('esbuild');
  const { outputFiles } = esbuild.buildSync({
    stdin: {
      contents: `import { ${name} } from './${module}.mjs'; result = ${name};`,
      resolveDir: BROWSER_CODE,
    },
    define: Object.fromEntries(Object.entries(flags).map(([key, it]) => [key, JSON.stringify(it)])),
    bundle: true,
    format: 'esm',
    minifySyntax: true,
    // Drops the comments that name this machine's paths.
    minifyWhitespace: true,
    write: false,
  });
  return `(function () { var result; ${outputFiles[0]!.text} return result; })()`;
}

function toEs5(expression: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const swc: typeof import('@swc/core') = require('@swc/core');
  const { code } = swc.transformSync(expression, {
    swcrc: false,
    isModule: false,
    env: { targets: 'ie 11', exclude: ['transform-typeof-symbol', 'transform-function-name'] },
    jsc: { assumptions: { noDocumentAll: true } },
  });
  return code.trim().replace(/;$/, '');
}

/** Data as ASCII code. A runtime may be inlined in a page, where `</script>` would end it. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<\x7f-\uffff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
