import type { Chunk, Compilation, Compiler, Entrypoint, Module, NormalModule } from 'webpack';
import type { PolyfillGate, PolyfillUse, Skipped, Transpiled } from '../../../transpile/types';
import type { GeneratedScript, Transpiler, TranspileStage } from '../../../transpile/types';
import { readAsset } from '../assets';
import { buildOf } from '../build';
import { PLUGIN_NAME, warn, type PerBuild } from '../diagnostics';
import { editAsset } from '../edit-asset';
import type { UserConfig } from '../user-config';
import { emitPolyfills } from './emit-polyfills';
import { hashLoweringInputs } from './hash-inputs';
import { readBundle } from './read-bundle';
import { readProject } from './read-project';

/** How a bundler renders its scripts. */
export interface Renderer {
  /** Gives each excluded module a factory of its own, by which it can be told from other code. */
  keepApart: (compiler: Compiler, transpiler: Transpiler) => void;
  /** Sees to it that the scripts have their marks by the time that they are lowered. */
  markFactories: (
    compilation: Compilation,
    marksFor: Transpiler['marksFor'],
    isExcluded: (module: Module) => boolean,
  ) => void;
  isHot: (compilation: Compilation) => boolean;
  /** Makes an emitted script the first file of these entries, if the bundler can. */
  putFirst?: (compilation: Compilation, script: GeneratedScript, entries: Entrypoint[]) => void;
}

export interface Polyfilled {
  uses: PerBuild<PolyfillUse[]>;
  /** The file that each runtime waits for. */
  gates: PerBuild<ReadonlyMap<Chunk, PolyfillGate>>;
}

export function transpile(
  compiler: Compiler,
  stage: TranspileStage | undefined,
  user: UserConfig,
  renderer: Renderer,
): Polyfilled {
  const transpiler = stage?.(readProject(compiler, user));
  if (transpiler && 'transpile' in transpiler)
    return applyTranspiler(compiler, transpiler, renderer);
  if (transpiler) reportSkipped(compiler, transpiler);
  return { uses: () => [], gates: () => new Map() };
}

function applyTranspiler(
  compiler: Compiler,
  transpiler: Transpiler,
  renderer: Renderer,
): Polyfilled {
  const { PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY } = compiler.webpack.Compilation;
  const { output } = compiler.options;
  output.environment = { ...output.environment, ...transpiler.environment };
  renderer.keepApart(compiler, transpiler);

  const uses = new WeakMap<Compilation, Transpiled['uses']>();
  const gates = new WeakMap<Compilation, Map<Chunk, PolyfillGate>>();
  const isExcluded = (module: Module): boolean => {
    const path = module.nameForCondition();
    return path ? transpiler.isExcluded(path) : false;
  };

  // Not `compilation`: child compilers, such as html-webpack-plugin's, build code to run in Node.
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const build = buildOf(compilation);
    renderer.markFactories(compilation, transpiler.marksFor, isExcluded);
    hashLoweringInputs(compilation, transpiler.fingerprint, isExcluded);
    compilation.hooks.finishModules.tap(PLUGIN_NAME, (modules) =>
      transpiler.reviewLoaders(loadersOf(modules), build.log),
    );
    const addPolyfillFiles = emitPolyfills(compilation, renderer.putFirst);

    compilation.hooks.processAssets.tapPromise(
      { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY },
      async () => {
        const result = await transpiler.transpile(
          readBundle(compilation, renderer.isHot(compilation)),
          build,
        );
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
