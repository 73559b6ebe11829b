import type { Compilation, Compiler } from 'webpack';
import type { UserConfig } from '../defaults';
import { isDocument } from '../html';
import type { H2SplitOptions } from '../options';
import { PLUGIN_NAME, type PerBuild } from '../stage';
import { allowAsyncModules, narrowEnvironment } from './environment';
import { exclusionTest, keepApart } from './exclude';
import { fingerprintOf, hashLoweringInputs } from './hashes';
import { scriptFilesOf, writeLoweredFile } from './lower/assets';
import { lowerFiles } from './lower/lower-files';
import type { Settings } from './lower/lower-units';
import { markFactories } from './lower/units';
import type { TranspileOptions } from './options';
import { findCauses, type PolyfillUse } from './polyfills/causes';
import { withoutImported } from './polyfills/imported';
import { deliverPolyfills } from './polyfills/deliver';
import { placeBlockingScript, type BlockingScript } from './polyfills/pages';
import { findNeeds } from './polyfills/plan';
import { policyFor } from './polyfills/select';
import { embedUniversalPolyfills } from './polyfills/universal';
import { evalDevtoolOf, noteBabelLoader, reportProblems, warnOfEval } from './problems';
import { resolveTargets, type Targets } from './targets';

export type { PolyfillUse };

export function transpile(
  compiler: Compiler,
  given: H2SplitOptions['transpile'],
  user: UserConfig,
): PerBuild<PolyfillUse[]> {
  if (given === false) return () => [];
  const options = typeof given === 'object' ? given : {};
  const targets = resolveTargets(options.targets, compiler.options);

  const evalDevtool = evalDevtoolOf(compiler);
  if (evalDevtool) {
    warnOfEval(compiler, evalDevtool, user);
    return () => [];
  }
  narrowEnvironment(compiler.options, targets);
  return lowerAndPolyfill(compiler, options, targets);
}

function lowerAndPolyfill(
  compiler: Compiler,
  options: TranspileOptions,
  targets: Targets,
): PerBuild<PolyfillUse[]> {
  const { PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY, PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE } =
    compiler.webpack.Compilation;
  const policy = policyFor(options, targets);
  const fingerprint = fingerprintOf(options, targets);
  const isExcluded = exclusionTest(options.exclude, compiler.context);
  const reports = new WeakMap<Compilation, () => PolyfillUse[]>();
  allowAsyncModules(compiler.options);

  // Not `compilation`: child compilers, such as html-webpack-plugin's, build code to run in Node.
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    keepApart(compilation, isExcluded);
    markFactories(compilation, isExcluded);
    hashLoweringInputs(compilation, fingerprint, isExcluded);
    noteBabelLoader(compilation);
    let blocking: BlockingScript | undefined;

    compilation.hooks.processAssets.tapPromise(
      { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY },
      async () => {
        const settings = settingsFor(compilation, targets, fingerprint);
        const files = await lowerFiles(scriptFilesOf(compilation), settings);
        reportProblems(compilation, files, targets);
        embedUniversalPolyfills(compilation, files, policy);

        const needs = findNeeds(compilation, files, withoutImported(compilation, files, policy));
        const delivery = await deliverPolyfills(
          compilation,
          needs,
          options.polyfills === 'always',
          settings,
        );
        for (const file of files) writeLoweredFile(compilation, file);
        blocking = delivery.blocking;
        reports.set(compilation, () => findCauses(compilation, files, delivery.modules, policy));
      },
    );

    compilation.hooks.processAssets.tap(
      { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1 },
      () => {
        if (blocking) adjustPages(compilation, blocking);
      },
    );
  });
  return (compilation) => reports.get(compilation)?.() ?? [];
}

function settingsFor(compilation: Compilation, targets: Targets, fingerprint: string): Settings {
  const report = compilation.compiler.webpack.ProgressPlugin.getReporter(compilation.compiler);
  return {
    targets,
    fingerprint,
    sourceMaps: [...compilation.modules].some(
      (module) => module.useSourceMap || module.useSimpleSourceMap,
    ),
    cache: compilation.getCache(`${PLUGIN_NAME}|transpile`),
    onProgress: (done, total) => report?.(done / total, 'transpiling', `${done}/${total} modules`),
  };
}

function adjustPages(compilation: Compilation, blocking: BlockingScript): void {
  for (const { name, source } of compilation
    .getAssets()
    .filter((asset) => isDocument(asset.name))) {
    const html = source.source().toString();
    const adjusted = placeBlockingScript(html, blocking);
    if (adjusted !== html)
      compilation.updateAsset(name, new compilation.compiler.webpack.sources.RawSource(adjusted));
  }
}
