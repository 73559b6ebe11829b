import { createHash } from 'node:crypto';
import type { Chunk, Compiler, WebpackOptionsNormalized } from 'webpack';
import type { Minifier, MinifySettings } from '../../../minify/types';
import { readAsset } from '../assets';
import { PLUGIN_NAME } from '../diagnostics';
import { minifyAsset } from './asset';

export function readSettings({ output, optimization }: WebpackOptionsNormalized): MinifySettings {
  const { javascript, css } = optimization.minimizeOptions ?? {};
  return {
    environment: output.environment ?? {},
    isLibrary: Boolean(output.library),
    scripts: javascript !== false,
    styles: css !== false,
  };
}

export function minifyWith(compiler: Compiler, { fingerprint: salt, forFile }: Minifier): void {
  const minifiesStyles = Boolean(forFile('.css'));
  // After the config's own minimizers, so that it takes only what they leave.
  const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1;

  // Child compilers too: their files get maps and hashes, or are inlined, before the parent sees them.
  compiler.hooks.compilation.tap(PLUGIN_NAME, (compilation) => {
    const { JavascriptModulesPlugin } = compiler.webpack.javascript;
    JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
      PLUGIN_NAME,
      (_, hash) => void hash.update(salt),
    );

    if (minifiesStyles && !compiler.options.optimization.realContentHash) {
      compilation.hooks.contentHash.tap({ name: PLUGIN_NAME, stage: Infinity }, (chunk) =>
        saltStyleHashes(chunk, salt),
      );
    }

    compilation.hooks.processAssets.tapPromise(
      { name: PLUGIN_NAME, stage, additionalAssets: true },
      async (assets) => {
        await Promise.all(
          Object.keys(assets).map((name) => {
            const minifier = forFile(name);
            const asset = minifier && readAsset(compilation, name);
            return asset && minifyAsset(compilation, asset, minifier);
          }),
        );
      },
    );
  });
}

/** Minifying changes CSS too, which has no hook of its own through which to say so. */
function saltStyleHashes({ contentHash }: Chunk, salt: string): void {
  for (const [type, hash] of Object.entries(contentHash)) {
    if (!type.startsWith('css')) continue;
    contentHash[type] = createHash('sha256')
      .update(hash + salt)
      .digest('hex')
      .slice(0, hash.length);
  }
}
