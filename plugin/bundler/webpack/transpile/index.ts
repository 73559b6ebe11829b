import type { Chunk, Compilation, Compiler, Module, NormalModule } from 'webpack';
import type { PolyfillGate, PolyfillUse, Skipped, Transpiled } from '../../../transpile/types';
import type { Transpiler, TranspileStage } from '../../../transpile/types';
import { readAsset } from '../../shared/assets';
import { buildOf } from '../../shared/build';
import { PLUGIN_NAME, warn, type PerBuild } from '../../shared/diagnostics';
import { editAsset } from '../../shared/edit-asset';
import type { UserConfig } from '../../shared/user-config';
import { emitPolyfills } from './emit-polyfills';
import { hashLoweringInputs, keepApart, markFactories } from './prepare-modules';
import { readBundle } from './read-bundle';
import { readProject } from './read-project';

export interface Polyfilled {
  uses: PerBuild<PolyfillUse[]>;
  /** The file that each runtime waits for. */
  gates: PerBuild<ReadonlyMap<Chunk, PolyfillGate>>;
}

export function transpile(
  compiler: Compiler,
  stage: TranspileStage | undefined,
  user: UserConfig,
): Polyfilled {
  const transpiler = stage?.(readProject(compiler, user));
  if (transpiler && 'transpile' in transpiler) return applyTranspiler(compiler, transpiler);
  if (transpiler) reportSkipped(compiler, transpiler);
  return { uses: () => [], gates: () => new Map() };
}

function applyTranspiler(compiler: Compiler, transpiler: Transpiler): Polyfilled {
  const { PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY } = compiler.webpack.Compilation;
  const { output } = compiler.options;
  output.environment = { ...output.environment, ...transpiler.environment };

  const uses = new WeakMap<Compilation, Transpiled['uses']>();
  const gates = new WeakMap<Compilation, Map<Chunk, PolyfillGate>>();
  const isExcluded = (module: Module): boolean => {
    const path = module.nameForCondition();
    return path ? transpiler.isExcluded(path) : false;
  };

  // Not `compilation`: child compilers, such as html-webpack-plugin's, build code to run in Node.
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const build = buildOf(compilation);
    keepApart(compilation, isExcluded);
    markFactories(compilation, transpiler.marksFor, isExcluded);
    hashLoweringInputs(compilation, transpiler.fingerprint, isExcluded);
    compilation.hooks.finishModules.tap(PLUGIN_NAME, (modules) =>
      transpiler.reviewLoaders(loadersOf(modules), build.log),
    );
    const addPolyfillFiles = emitPolyfills(compilation);

    compilation.hooks.processAssets.tapPromise(
      { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY },
      async () => {
        const result = await transpiler.transpile(readBundle(compilation), build);
        for (const [name, edits] of result.edits)
          editAsset(compilation, readAsset(compilation, name)!, edits);
        gates.set(compilation, addPolyfillFiles(result.polyfillFiles));
        uses.set(compilation, result.uses);
      },
    );
  });
  return {
    uses: (compilation) => uses.get(compilation)?.() ?? [],
    gates: (compilation) => gates.get(compilation) ?? new Map(),
  };
}

function reportSkipped(compiler: Compiler, { skippedBecause, warning }: Skipped): void {
  if (!warning) return compiler.getInfrastructureLogger(PLUGIN_NAME).info(skippedBecause);
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) =>
    warn(compilation, warning, skippedBecause),
  );
}

function loadersOf(modules: Iterable<Module>): string[] {
  const loaders = [...modules].flatMap((module) => (module as NormalModule).loaders ?? []);
  return [...new Set(loaders.map(({ loader }) => loader))];
}
