import { readFileSync } from 'node:fs';
import path from 'node:path';
import { STYLE } from './style';
import type { ReportData } from './types';

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'";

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
<script>${link(path.join(__dirname, 'client/index.js'))}</script>
</html>
`;
}

/** Joins the compiled client, which requires only its own files and has no cycles, into one script. */
function link(entry: string): string {
  const ids = new Map<string, number>();
  const parts = ['const modules = [];'];
  const add = (file: string): number => {
    if (ids.has(file)) return ids.get(file)!;
    const code = readFileSync(file, 'utf8').replace(
      /require\("(\.[^"]+)"\)/g,
      (_, request: string) => `modules[${add(path.resolve(file, '..', `${request}.js`))}]`,
    );
    parts.push(`((exports) => {\n${code}})((modules[${ids.size}] = {}));`);
    return ids.set(file, ids.size).get(file)!;
  };
  add(entry);
  return parts.join('\n');
}
