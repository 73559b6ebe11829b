import { createHash } from 'node:crypto';
import type { Chunk, Compilation, Entrypoint } from 'webpack';
import { withoutQuery } from '../../../../manifest/url-path';
import { literal } from '../../../common/compile';
import { escapeRegExp } from '../../../common/escape-regexp';
import type { AwaitedFile, StartTools } from '../../../runtime/types';
import type { PolyfillGate } from '../../../transpile/types';
import { readAsset } from '../assets';
import { chunkExportsOf } from '../compat';
import { PLUGIN_NAME } from '../diagnostics';
import { editAsset } from '../edit-asset';
import { allEntries, publicPathOf, scriptOf } from '../entries';

const END = '';

/** What entries and runtimes wait for. */
export interface Awaited {
  partsOf: (entry: Entrypoint) => Chunk[];
  polyfills: ReadonlyMap<Chunk, PolyfillGate>;
  /** The runtimes that wait for their route's files. */
  routes: Chunk[];
}

/** Once the files are named and lowered. */
export function fillInStart(compilation: Compilation, start: StartTools, awaited: Awaited): void {
  const { partsOf, polyfills, routes } = awaited;
  const { chunkFormat, trustedTypes } = compilation.outputOptions;
  const cut = allEntries(compilation).filter((entry) => partsOf(entry).length > 0);

  const files = new Map<Chunk, AwaitedFile>();
  for (const part of new Set(cut.flatMap(partsOf))) {
    const asset = scriptOf(compilation, part)!;
    const name = withoutQuery(asset);
    replaceIn(compilation, asset, END, start.arrivalCode(name, contentsOf(compilation, asset)));
    files.set(part, { name, sha256: finalHashOf(compilation, asset) });
  }
  for (const entry of cut) {
    const asset = scriptOf(compilation, entry.getEntrypointChunk());
    const own = partsOf(entry).map((part) => files.get(part)!);
    if (!asset || !replaceIn(compilation, asset, start.filesPlaceholder, start.filesCode(own)))
      continue;
    // A module would not run, and so not ask for its route's files, before its imports are there.
    if (chunkFormat === 'module')
      for (const { name } of own) replaceIn(compilation, asset, staticImportOf(name), '');
  }

  const withParts = cut.map((entry) => entry.getRuntimeChunk()!);
  for (const runtime of new Set([...withParts, ...polyfills.keys(), ...routes])) {
    const asset = scriptOf(compilation, runtime);
    if (!asset) continue;
    const code = start.startCode({
      runtime: withoutQuery(asset),
      publicPath: publicPathOf(compilation, runtime),
      trustedTypes: Boolean(trustedTypes),
      polyfills: polyfills.get(runtime),
      hasParts: withParts.includes(runtime),
      awaitsRoute: routes.includes(runtime),
      isModule: chunkFormat === 'module',
    });
    replaceIn(compilation, asset, start.atOncePattern, code);
  }
}

/** Code for what a part has brought, to stand at its end. */
function contentsOf(compilation: Compilation, asset: string): string {
  const { globalObject, chunkLoadingGlobal, chunkFormat } = compilation.outputOptions;
  if (chunkFormat !== 'module')
    return `${globalObject}[${literal(chunkLoadingGlobal)}].slice(-1)[0][1]`;
  const text = readAsset(compilation, asset)!.source.source();
  return `{ ${chunkExportsOf(compilation.compiler)!.filter((name) => text.includes(name))} }`;
}

function staticImportOf(file: string): RegExp {
  const name = escapeRegExp(file.replace(/.*\//, ''));
  const statement = `import \\* as (\\w+) from ["'].*/${name}(\\?.*)?["'];`;
  return new RegExp(`${statement}[\\s/*]*__webpack_require__\\.C\\(\\1\\);`);
}

/**
 * Text that webpack replaces with the SHA-256 of the file's final bytes, for a page that asks for
 * integrity. Only a build that loads files with CORS can have such pages.
 */
function finalHashOf(compilation: Compilation, asset: string): string | undefined {
  const { output, optimization } = compilation.options;
  if (!output.crossOriginLoading || !optimization.realContentHash) return undefined;
  const sha256 = (content: string | Buffer): string =>
    createHash('sha256').update(content).digest('base64');
  const placeholder = sha256(asset);

  compilation.updateAsset(
    asset,
    (source) => source,
    (info) => ({ ...info, contenthash: [info?.contenthash ?? [], placeholder].flat() }),
  );
  const { RealContentHashPlugin } = compilation.compiler.webpack.optimize;
  RealContentHashPlugin.getCompilationHooks(compilation).updateHash.tap(
    PLUGIN_NAME,
    ([content], old) => (old === placeholder ? sha256(content!) : undefined),
  );
  return placeholder;
}

/** Where another plugin has rewritten the text beyond recognition, the entry starts as webpack's. */
function replaceIn(
  compilation: Compilation,
  name: string,
  wanted: string | RegExp,
  code: string,
): boolean {
  const asset = readAsset(compilation, name)!;
  const text = asset.source.source().toString();
  const found = typeof wanted === 'string' ? wanted : wanted.exec(text)?.[0];
  const start = found === undefined ? -1 : text.lastIndexOf(found);
  if (start >= 0) editAsset(compilation, asset, [{ start, end: start + found!.length, code }]);
  return start >= 0;
}
