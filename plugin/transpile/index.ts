import type { Chunk, Compilation, Compiler } from 'webpack';
import { editAsset } from '../bundler/webpack/edit-asset';
import type { UserConfig } from '../bundler/webpack/user-config';
import type { H2SplitOptions, TranspileOptions } from '../options';
import type { PolyfillGate } from '../runtime/start';
import { PLUGIN_NAME, type PerBuild } from '../bundler/webpack/diagnostics';
import { allowAsyncModules, narrowEnvironment } from './environment';
import { exclusionTest, keepApart } from './exclude';
import { fingerprintOf, hashLoweringInputs } from './hashes';
import { scriptFilesOf } from './lower/assets';
import { lowerFiles } from './lower/lower-files';
import type { Settings } from './lower/lower-units';
import { markFactories } from './lower/units';
import { findCauses, type PolyfillUse } from './polyfills/causes';
import { withoutImported } from './polyfills/imported';
import { deliverPolyfills } from './polyfills/deliver';
import { findNeeds } from './polyfills/plan';
import { policyFor } from './polyfills/select';
import { embedUniversalPolyfills } from './polyfills/universal';
import { evalDevtoolOf, noteBabelLoader, reportProblems, warnOfEval } from './problems';
import { resolveTargets, type Targets } from './targets';

export type { PolyfillUse };

export interface Polyfilled {
  uses: PerBuild<PolyfillUse[]>;
  /** The file that each runtime waits for. */
  gates: PerBuild<ReadonlyMap<Chunk, PolyfillGate>>;
}

const UNTOUCHED: Polyfilled = { uses: () => [], gates: () => new Map() };

export function transpile(
  compiler: Compiler,
  given: H2SplitOptions['transpile'],
  user: UserConfig,
): Polyfilled {
  if (given === false) return UNTOUCHED;
  const options = typeof given === 'object' ? given : {};
  const targets = resolveTargets(options.targets, compiler.options);

  const evalDevtool = evalDevtoolOf(compiler);
  if (evalDevtool) {
    warnOfEval(compiler, evalDevtool, user);
    return UNTOUCHED;
  }
  narrowEnvironment(compiler.options, targets);
  return lowerAndPolyfill(compiler, options, targets);
}

function lowerAndPolyfill(
  compiler: Compiler,
  options: TranspileOptions,
  targets: Targets,
): Polyfilled {
  const { PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY } = compiler.webpack.Compilation;
  const policy = policyFor(options, targets);
  const fingerprint = fingerprintOf(options, targets);
  const isExcluded = exclusionTest(options.exclude, compiler.context);
  const reports = new WeakMap<Compilation, () => PolyfillUse[]>();
  const gates = new WeakMap<Compilation, Map<Chunk, PolyfillGate>>();
  allowAsyncModules(compiler.options);

  // Not `compilation`: child compilers, such as html-webpack-plugin's, build code to run in Node.
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    keepApart(compilation, isExcluded);
    markFactories(compilation, isExcluded);
    hashLoweringInputs(compilation, fingerprint, isExcluded);
    noteBabelLoader(compilation);
    const deliver = deliverPolyfills(compilation, options.polyfills === 'always');

    compilation.hooks.processAssets.tapPromise(
      { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY },
      async () => {
        const settings = settingsFor(compilation, targets, fingerprint);
        const files = await lowerFiles(scriptFilesOf(compilation), settings);
        reportProblems(compilation, files, targets);
        embedUniversalPolyfills(compilation, files, policy);

        const needs = findNeeds(compilation, files, withoutImported(compilation, files, policy));
        const delivery = await deliver(needs, settings);
        for (const file of files) editAsset(compilation, file, file.edits);
        gates.set(compilation, delivery.gates);
        reports.set(compilation, () => findCauses(compilation, files, delivery.modules, policy));
      },
    );
  });
  return {
    uses: (compilation) => reports.get(compilation)?.() ?? [],
    gates: (compilation) => gates.get(compilation) ?? new Map(),
  };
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
