import { createHash } from 'node:crypto';
import type { Chunk, Compiler, WebpackOptionsNormalized } from 'webpack';
import type { UserConfig } from '../defaults';
import type { H2SplitOptions } from '../options';
import { PLUGIN_NAME } from '../stage';
import { resolveTargets } from '../transpile/targets';
import { minifyAsset, type Minifier } from './assets';
import { minifyScript } from './script';
import { minifyStyle } from './style';

/**
 * Takes the place of webpack's own minimizer, which is slow up to 5.94 and leaves CSS alone, and in
 * 5.114.1 miscompiles react-dom. Minimizers that the config names stay.
 */
export function supplyMinifier(
  { options }: Compiler,
  transpile: H2SplitOptions['transpile'],
  user: UserConfig,
): void {
  const { minimize, minimizer = [] } = options.optimization;
  const index = user.minimizers?.indexOf('default') ?? 0;
  if (!minimize || index < 0 || user.minimizeOptions) return;

  const query = typeof transpile === 'object' ? transpile.targets : undefined;
  minimizer[index] = {
    apply: (compiler) => minifyWith(compiler, minifiersFor(compiler.options, query)),
  };
}

function minifiersFor(
  options: WebpackOptionsNormalized,
  query: string | string[] | undefined,
): Minifier[] {
  const { environment = {}, library } = options.output;
  const { javascript, css } = options.optimization.minimizeOptions ?? {};
  const { versions } = resolveTargets(query, options);
  const { arrowFunction, templateLiteral, optionalChaining } = environment;
  const ecma = !arrowFunction || !templateLiteral ? 5 : optionalChaining ? 2020 : 2015;

  const script: Minifier = {
    files: /^[^?#]*\.[cm]?js([?#]|$)/i,
    fingerprint: JSON.stringify([versionOf('@swc/core'), ecma, Boolean(library)]),
    run: (code, { isModule, sourceMap }) =>
      minifyScript(code, {
        ecma,
        module: isModule,
        sourceMap,
        keepAnnotations: isModule && Boolean(library),
      }),
  };
  const style: Minifier = {
    files: /^[^?#]*\.css([?#]|$)/i,
    fingerprint: JSON.stringify([versionOf('esbuild'), versions]),
    run: (code, { sourceMap }) => minifyStyle(code, { versions, sourceMap }),
  };
  return [...(javascript === false ? [] : [script]), ...(css === false ? [] : [style])];
}

function minifyWith(compiler: Compiler, minifiers: Minifier[]): void {
  // After the config's own minimizers, so that it takes only what they leave.
  const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 1;
  const salt = minifiers.map(({ fingerprint }) => fingerprint).join();

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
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
        // A file that could not be read once would only be reported again.
        if (compilation.errors.some(({ name }) => name === 'H2SplitError')) return;
        await Promise.all(
          Object.keys(assets).map((name) => {
            const asset = compilation.getAsset(name);
            const minifier = minifiers.find(({ files }) => files.test(name));
            return (
              asset &&
              minifier &&
              !asset.info.minimized &&
              minifyAsset(compilation, asset, minifier)
            );
          }),
        );
      },
    );
  });
}

/** Minified CSS depends on the targets, and has no hook of its own through which to say so. */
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
