import { createHash } from 'node:crypto';
import type { Chunk, Compiler, WebpackOptionsNormalized, WebpackPluginInstance } from 'webpack';
import { readAsset } from '../bundler/webpack/assets';
import type { UserConfig } from '../bundler/webpack/user-config';
import { PLUGIN_NAME } from '../bundler/webpack/diagnostics';
import { minifyAsset, type Minifier } from './assets';
import { indexOfBuiltin, restrictBuiltin } from './builtin';
import { minifyScript } from './script';
import { STYLE_REVISION, minifyStyle } from './style';

/**
 * Takes the place of webpack's own minimizer, which is slow up to 5.94 and leaves CSS alone, and in
 * 5.114.1 miscompiles react-dom. Minimizers that the config names stay.
 */
export function supplyMinifier(compiler: Compiler, user: UserConfig): void {
  const { optimization } = compiler.options;
  if (!optimization.minimize || user.minimizeOptions.includes('javascript')) return;
  const index = indexOfBuiltin(compiler);
  if (index < 0) return;

  const minimizers = optimization.minimizer ?? [];
  const builtin = minimizers[index] as WebpackPluginInstance;
  minimizers[index] = {
    apply() {
      minifyWith(compiler, minifiersFor(compiler.options));
      if (user.minimizeOptions.length === 0) return;
      restrictBuiltin(optimization, user.minimizeOptions);
      builtin.apply(compiler);
    },
  };
}

function minifiersFor(options: WebpackOptionsNormalized): Minifier[] {
  const { environment = {}, library } = options.output;
  const { javascript, css } = options.optimization.minimizeOptions ?? {};
  const { arrowFunction, templateLiteral, optionalChaining } = environment;
  const ecma = !arrowFunction || !templateLiteral ? 5 : optionalChaining ? 2020 : 2015;

  const script: Minifier = {
    files: /^[^?#]*\.[cm]?js([?#]|$)/i,
    fingerprint: JSON.stringify([versionOf('@swc/core'), ecma, Boolean(library)]),
    run: (code, { isModule, sourceMap }) =>
      minifyScript(code, {
        ecma,
        module: isModule || 'unknown',
        sourceMap,
        keepAnnotations: isModule && Boolean(library),
      }),
  };
  const style: Minifier = {
    files: /^[^?#]*\.css([?#]|$)/i,
    fingerprint: STYLE_REVISION,
    run: async (code, { sourceMap }) => minifyStyle(code, { sourceMap }),
  };
  return [...(javascript === false ? [] : [script]), ...(css === false ? [] : [style])];
}

function minifyWith(compiler: Compiler, minifiers: Minifier[]): void {
  // After the config's own minimizers, so that it takes only what they leave.
  const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1;
  const salt = minifiers.map(({ fingerprint }) => fingerprint).join();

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
            const minifier = minifiers.find(({ files }) => files.test(name));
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

function versionOf(name: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(`${name}/package.json`).version;
}
