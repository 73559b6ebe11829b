import type { RuntimeGlobals } from 'webpack';
import { encodeTables, PARAM, REST, type FileKind, type PreloadedRoute } from './table';

export interface Preloader {
  pathRoutes: PreloadedRoute[];
  hashRoutes: PreloadedRoute[];
  /** Which of the two the page preloads for its own URL. */
  atStart: { path: boolean; hash: boolean };
  /** The app calls `preloadRoute`. */
  onDemand: boolean;
  scripts: 'classic' | 'module-tag' | 'import';
  crossOrigin: string | false;
}

/**
 * The preloader's code. It is ES5 and keeps to old built-ins, since it runs before any polyfill.
 * A browser uses a preloaded file only if it is later requested in the very same way, so each link
 * mirrors what webpack's loaders, and webpack-subresource-integrity, put on their own tags.
 */
export function preloaderScript(preloader: Preloader, globals: typeof RuntimeGlobals): string {
  const { pathRoutes, hashRoutes, atStart, onDemand } = preloader;
  const { files, rows } = encodeTables([pathRoutes, hashRoutes]);
  if (files.length === 0) return '';
  const kinds = [...new Set(files.map(({ kind }) => kind))];
  const hasPages = rows.flat().some(([, , page]) => page !== undefined);

  return lines(
    `var files = ${json(files.map(({ kind, id }) => [kinds.indexOf(kind), id]))};`,
    `var pathRows = ${json(rows[0])}, hashRows = ${json(rows[1])}, requested = {};`,
    `var kinds = [${kinds.map((kind) => describeKind(kind, preloader, globals)).join(', ')}];`,
    requestFile(preloader, globals),
    hasPages && IS_PAGE,
    matchRoute(hasPages),
    onDemand && onDemandHooks(preloader, globals),
    atStart.path && 'preload(pathRows, location.pathname);',
    atStart.hash && 'preload(hashRows, location.hash);',
  );
}

function describeKind(
  kind: FileKind,
  { scripts }: Preloader,
  globals: typeof RuntimeGlobals,
): string {
  const names: Partial<Record<FileKind, string>> = {
    script: globals.getChunkScriptFilename,
    style: globals.getChunkCssFilename,
    'extracted-style': `${globals.require}.miniCssF`,
  };
  const url = `${globals.publicPath} + ${names[kind] ? `${names[kind]}(id)` : 'id'}`;
  const isImported = kind === 'script' && scripts === 'import';
  return lines(
    'function (link, id) {',
    kind === 'script' && scripts !== 'classic'
      ? '  link.rel = "modulepreload";'
      : `  link.as = "${kind.replace('extracted-', '')}";`,
    `  link.href = ${isImported ? `new URL(${url}, import.meta.url)` : url};`,
    kind === 'font' && '  link.crossOrigin = "anonymous";',
    names[kind] && `  return ${isImported ? '"import"' : json(kind)};`,
    '}',
  );
}

function requestFile({ crossOrigin }: Preloader, globals: typeof RuntimeGlobals): string {
  const isAlways = crossOrigin === 'use-credentials';
  return lines(
    'function request(file) {',
    '  if (requested[file[1]] || file[2]) return;',
    '  var link = document.createElement("link"), trusted = document.querySelector("script[nonce]");',
    '  link.rel = "preload";',
    `  link.nonce = ${globals.scriptNonce} || (trusted && trusted.nonce) || "";`,
    `  ${crossOrigin ? 'var loader = ' : ''}kinds[file[0]](link, file[1]);`,
    crossOrigin &&
      lines(
        `  var hashes = loader != "import" && ${globals.require}.sriHashes;`,
        '  var hash = hashes && hashes[file[1] + (loader == "script" ? "" : "_css/mini-extract")];',
        '  // With lazy hashes, this one may come only with the chunk that imports it.',
        '  if (hashes && !hash && loader == "script") return;',
        '  if (hash) link.integrity = hash;',
        `  if (${isAlways ? 'loader' : 'hash || (loader && link.href.indexOf(location.origin + "/"))'}) {`,
        `    link.crossOrigin = ${json(crossOrigin)};`,
        '  }',
      ),
    '  file[2] = document.head.appendChild(link);',
    '}',
  );
}

const IS_PAGE = `function isPage(pattern) {
  for (var i = 0; i < document.scripts.length; i++) {
    if (RegExp(pattern).test(document.scripts[i].src)) return true;
  }
}`;

function matchRoute(hasPages: boolean): string {
  return `function matches(shape, parts) {
  for (var i = 0; i < shape.length; i++) {
    if (shape[i] === ${REST}) return true;
    if (i == parts.length || (shape[i] !== ${PARAM} && shape[i] !== parts[i])) return false;
  }
  return i == parts.length;
}
function preload(rows, url) {
  var parts = /^(?:#!?)?([^?#]*)/.exec(url)[1].match(/[^/]+/g) || [], i;
  for (i = 0; i < parts.length; i++) {
    try { parts[i] = decodeURIComponent(parts[i]); } catch (malformed) {}
    parts[i] = parts[i].toLowerCase();
  }
  for (i = 0; i < rows.length; i++) {
    if (matches(rows[i][0], parts)${hasPages ? ' && (!rows[i][2] || isPage(rows[i][2]))' : ''}) {
      return rows[i][1].forEach(function (index) { request(files[index]); });
    }
  }
}`;
}

function onDemandHooks({ pathRoutes }: Preloader, globals: typeof RuntimeGlobals): string {
  // Where every route stands after the `#`, a link's `to` is such a route too.
  const hashOf = pathRoutes.length > 0 ? 'to.hash' : 'to.hash || to.pathname';
  return `(${globals.ensureChunkHandlers} || {}).h2split = function (id) { requested[id] = true; };
${globals.require}.h2split = function (url) {
  var to = document.createElement("a");
  to.href = url;
  if (to.host != location.host) return;
  preload(pathRows, to.pathname);
  if (${hashOf}) preload(hashRows, ${hashOf});
};`;
}

function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}

/** The runtime may be inlined in a page, where `</script>` in a path would end it. */
function json(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
