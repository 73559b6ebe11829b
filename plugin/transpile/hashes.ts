import type { Compilation, Module } from 'webpack';
import type { TranspileOptions } from '../options';
import { PLUGIN_NAME } from '../bundler/webpack/diagnostics';
import { digest } from './lower/lower-units';
import type { Targets } from './targets';

const TOOLS = [
  '../../../package.json',
  '@babel/core/package.json',
  '@babel/helpers/package.json',
  '@babel/preset-env/package.json',
  'core-js/package.json',
];

/** Changes with everything but the app's code that decides this stage's output. */
export function fingerprintOf(options: TranspileOptions, targets: Targets): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const versions = TOOLS.map((file) => require(file).version);
  const { polyfills, addPolyfills, excludePolyfills } = options;
  return digest(JSON.stringify([versions, targets, polyfills, addPolyfills, excludePolyfills]));
}

/** webpack names files before they are lowered, so their hashes must cover what that will change. */
export function hashLoweringInputs(
  compilation: Compilation,
  fingerprint: string,
  isExcluded: (module: Module) => boolean,
): void {
  const { JavascriptModulesPlugin } = compilation.compiler.webpack.javascript;
  JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
    PLUGIN_NAME,
    (chunk, hash, { chunkGraph }) => {
      hash.update(fingerprint);
      // A runtime holds the helpers, and at times the polyfills, of every chunk that it runs.
      const chunks = chunk.hasRuntime() ? chunk.getAllReferencedChunks() : [chunk];
      const modules = [...chunks].flatMap((other) =>
        [...(chunkGraph.getChunkModulesIterableBySourceType(other, 'javascript') ?? [])].flatMap(
          (module) => {
            const excluded = isExcluded(module);
            return excluded || other !== chunk
              ? `${chunkGraph.getModuleHash(module, other.runtime)}${excluded}`
              : [];
          },
        ),
      );
      hash.update(modules.sort().join());
    },
  );
}
