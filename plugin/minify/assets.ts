import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import type { Asset, Compilation, sources } from 'webpack';
import { PLUGIN_NAME, warn } from '../bundler/webpack/diagnostics';
import { messages } from './messages';
import type { Minified } from './minified';

export interface Minifier {
  files: RegExp;
  /** Changes with everything but the code that decides the result. */
  fingerprint: string;
  run: (code: string, asset: { isModule: boolean; sourceMap: boolean }) => Promise<Minified>;
}

interface Output {
  source: sources.Source;
  licences?: sources.Source;
}

export async function minifyAsset(
  compilation: Compilation,
  asset: Asset,
  minifier: Minifier,
): Promise<void> {
  const { name, source, info } = asset;
  // A child compiler's files come by again in its parent.
  if (info.minimized || info.h2splitUnminifiable) return;
  const cache = compilation.getCache(`${PLUGIN_NAME}|minify`);
  const etag = cache.mergeEtags(cache.getLazyHashedEtag(source), minifier.fingerprint);
  const licenceFile = name.replace(/(?=[?#])|$/, '.LICENSE.txt');
  try {
    const output = await cache.providePromise(name, etag, () =>
      minify(compilation, asset, minifier, licenceFile),
    );
    compilation.updateAsset(name, output.source, {
      minimized: true,
      ...(output.licences && { related: { license: licenceFile } }),
    });
    if (output.licences)
      compilation.emitAsset(licenceFile, output.licences, { extractedComments: true });
  } catch (error) {
    const cause = String((error as Error).message ?? error)
      .replace(/\n\s*Caused by:[^]*/, '')
      .trim();
    warn(compilation, 'cannot-minify', messages.leftAsItIs(name, cause));
    compilation.updateAsset(name, (same) => same, { h2splitUnminifiable: true });
  }
}

async function minify(
  { compiler }: Compilation,
  { name, source, info }: Asset,
  minifier: Minifier,
  licenceFile: string,
): Promise<Output> {
  const { ConcatSource, RawSource, SourceMapSource } = compiler.webpack.sources;
  const { source: content, map: inputMap } = source.sourceAndMap();
  // Only the page that loads such a file knows its encoding.
  if (typeof content !== 'string' && !isUtf8(content)) throw new Error(messages.notUtf8);
  const input = content.toString();
  const isModule = info.javascriptModule ?? /\.mjs([?#]|$)/i.test(name);
  const { code, map, licences } = await minifier.run(input, {
    isModule,
    sourceMap: Boolean(inputMap),
  });

  // Composed here and now. A map without columns keeps the first mapping of each line, and would
  // otherwise be lost whenever the one minified line starts with code that has no source.
  const fullMap =
    map &&
    inputMap &&
    new SourceMapSource(
      code,
      name,
      { ...JSON.parse(map), sources: [name] },
      input,
      inputMap,
      true,
    ).map();
  const output = fullMap ? new SourceMapSource(code, name, fullMap) : new RawSource(code);
  if (licences.length === 0) return { source: output };

  const banner = `/*! For license information please see ${posix.basename(licenceFile)} */\n`;
  return {
    source: code.startsWith('#!')
      ? new ConcatSource(output, `\n${banner}`)
      : new ConcatSource(banner, output),
    licences: new RawSource(`${[...new Set(licences)].sort().join('\n\n')}\n`),
  };
}
