import type { Chunk, Compilation } from 'webpack';
import type { AppFacts, PagePlan, RuntimeStage } from '../../../runtime/types';
import { readAsset } from '../assets';
import { PLUGIN_NAME } from '../diagnostics';
import { editAsset } from '../edit-asset';
import { scriptOf } from '../entries';
import { innerModulesOf } from '../inner-modules';
import type { WebpackRoute } from '../routes/types';
import { addRuntimeCode } from '../runtime-code';
import { fillInAssetNames } from './asset-names';
import { isReact, readAppFacts } from './app-facts';
import { readPageRuntime } from './page-runtime';

/**
 * The code goes into webpack's runtime, which runs before the entry's other files have arrived, and
 * needs no inline script. The plans are made with the runtime requirements.
 */
export function addPageCode(
  compilation: Compilation,
  stage: RuntimeStage,
  routes: () => WebpackRoute[],
): ReadonlyMap<Chunk, PagePlan> {
  const { RuntimeGlobals, javascript, Compilation } = compilation.compiler.webpack;
  const plans = new Map<Chunk, PagePlan>();
  let app: AppFacts;

  compilation.hooks.finishModules.tap(PLUGIN_NAME, () => (app = readAppFacts(compilation)));
  compilation.hooks.additionalTreeRuntimeRequirements.tap(PLUGIN_NAME, (chunk, requirements) => {
    const runtime = readPageRuntime(compilation, chunk, routes(), app);
    if (!runtime || !requirements.has(RuntimeGlobals.ensureChunk)) return;
    const plan = stage.planPage(runtime);
    plans.set(chunk, plan);
    if (plan.needsUrls)
      requirements.add(RuntimeGlobals.publicPath).add(RuntimeGlobals.getChunkScriptFilename);
    if (plan.needsInstaller) requirements.add(RuntimeGlobals.externalInstallChunk);
    // Last, when the public path, the file names and their integrity hashes are defined.
    plan.modules.forEach(({ name, code }, index) =>
      addRuntimeCode(compilation, chunk, name, 'STAGE_TRIGGER', code, index + 1),
    );
  });

  const needsPatch = (chunk: Chunk): boolean =>
    [...plans.values()].some((plan) => plan.answersLazy) &&
    compilation.chunkGraph.getChunkModules(chunk).flatMap(innerModulesOf).some(isReact);
  javascript.JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
    PLUGIN_NAME,
    (chunk, hash) => {
      if (needsPatch(chunk)) hash.update('React.lazy');
    },
  );
  const onceLowered = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY + 1;
  compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: onceLowered }, () => {
    for (const chunk of routes().some(({ preload }) => preload[0]) ? plans.keys() : []) {
      const asset = readAsset(compilation, scriptOf(compilation, chunk) ?? '');
      if (asset)
        editAsset(compilation, asset, fillInAssetNames(compilation, `${asset.source.source()}`));
    }
    for (const chunk of [...compilation.chunks].filter(needsPatch)) {
      const asset = readAsset(compilation, scriptOf(compilation, chunk) ?? '');
      if (asset) editAsset(compilation, asset, stage.patchReactLazy(`${asset.source.source()}`));
    }
  });
  return plans;
}
