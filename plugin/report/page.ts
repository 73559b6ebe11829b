import { STYLE } from './style';
import type { ReportData } from './types';

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

let client: string | undefined;

/** One file that needs no network. Names reach it only as JSON, and become only text nodes. */
export function renderPage(data: ReportData): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Route report</title>
<style>${STYLE}</style>
<noscript>This report needs JavaScript.</noscript>
<main></main>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${(client ??= bundleClient())}</script>
</html>
`;
}

function bundleClient(): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a report needs it
  const esbuild: typeof import('esbuild') = require('esbuild');
  const { outputFiles } = esbuild.buildSync({
    absWorkingDir: __dirname,
    entryPoints: ['client/index.js'],
    bundle: true,
    // Also drops the names of the source files.
    minify: true,
    write: false,
  });
  return outputFiles[0]!.text;
}
