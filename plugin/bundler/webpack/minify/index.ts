import { createHash } from 'node:crypto';
import type { Chunk, Compiler, WebpackOptionsNormalized, WebpackPluginInstance } from 'webpack';
import type { Minifier, MinifySettings, MinifyStage } from '../../../minify/types';
import { readAsset } from '../../shared/assets';
import { PLUGIN_NAME } from '../../shared/diagnostics';
import type { UserConfig } from '../../shared/user-config';
import { minifyAsset } from '../../shared/minify/asset';
import { indexOfBuiltin, restrictBuiltin } from './builtin';

/**
 * Takes the place of webpack's own minimizer, which is slow up to 5.94 and leaves CSS alone, and in
 * 5.114.1 miscompiles react-dom. Minimizers that the config names stay.
 */
export function supplyMinifier(compiler: Compiler, stage: MinifyStage, user: UserConfig): void {
  const { optimization } = compiler.options;
  if (!optimization.minimize || user.minimizeOptions.includes('javascript')) return;
  const index = indexOfBuiltin(compiler);
  if (index < 0) return;

  const minimizers = optimization.minimizer ?? [];
  const builtin = minimizers[index] as WebpackPluginInstance;
  minimizers[index] = {
    apply() {
      minifyWith(compiler, stage(readSettings(compiler.options)));
      if (user.minimizeOptions.length === 0) return;
      restrictBuiltin(optimization, user.minimizeOptions);
      builtin.apply(compiler);
    },
  };
}

function readSettings({ output, optimization }: WebpackOptionsNormalized): MinifySettings {
  const { javascript, css } = optimization.minimizeOptions ?? {};
  return {
    environment: output.environment ?? {},
    isLibrary: Boolean(output.library),
    scripts: javascript !== false,
    styles: css !== false,
  };
}

function minifyWith(compiler: Compiler, { fingerprint: salt, forFile }: Minifier): void {
  // After the config's own minimizers, so that it takes only what they leave.
  const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1;

  // Child compilers too: their files get maps and hashes, or are inlined, before the parent sees them.
  compiler.hooks.compilation.tap(PLUGIN_NAME, (compilation) => {
    const { JavascriptModulesPlugin } = compiler.webpack.javascript;
    JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
      PLUGIN_NAME,
      (_, hash) => void hash.update(salt),
    );

    if (!compiler.options.optimization.realContentHash) {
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
