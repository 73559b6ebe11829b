import type { Build } from '../common/build';
import type { H2SplitOptions, TranspileOptions } from '../options';
import { environmentFor } from './environment';
import { exclusionTest } from './exclude';
import { fingerprintOf } from './fingerprint';
import { lowerFiles } from './lower/lower-files';
import { marksFor } from './lower/units';
import { messages } from './messages';
import { originsIn } from './origins';
import { findCauses } from './polyfills/causes';
import { deliverPolyfills } from './polyfills/deliver';
import { importTest, withoutImported } from './polyfills/imported';
import { findNeeds } from './polyfills/plan';
import { policyFor } from './polyfills/select';
import { embedUniversalPolyfills } from './polyfills/universal';
import { reportProblems, reviewLoaders } from './problems';
import { resolveTargets, type Targets } from './targets';
import type { Bundle, DeliveryTools, Project, Transpiled } from './types';
import type { Transpiler, TranspileStage } from './types';

export type { PolyfillUse } from './types';

export function transpileStage(
  given: H2SplitOptions['transpile'],
  tools: DeliveryTools,
): TranspileStage | undefined {
  if (given === false) return undefined;
  const options = typeof given === 'object' ? given : {};

  return (project) => {
    const targets = resolveTargets(options.targets, project);
    if (!project.evalDevtool) return createTranspiler(project, options, targets, tools);
    const { name, isDefault } = project.evalDevtool;
    // Development uses `eval` unless told otherwise, and a default deserves no warning.
    const warning = isDefault ? undefined : 'eval-devtool';
    return { skippedBecause: messages.evalDevtool(name), warning };
  };
}

function createTranspiler(
  project: Project,
  options: TranspileOptions,
  targets: Targets,
  tools: DeliveryTools,
): Transpiler {
  const policy = policyFor(options, targets);
  const fingerprint = fingerprintOf(options, targets);
  const always = options.polyfills === 'always';

  async function transpile(bundle: Bundle, build: Build): Promise<Transpiled> {
    const { sourceMaps, onProgress } = bundle;
    const cache = build.cache('transpile');
    const origins = originsIn(bundle, project.context);
    const isImported = importTest(bundle, project);

    const settings = { targets, fingerprint, sourceMaps, cache, onProgress };
    const files = await lowerFiles(bundle.scripts, settings);
    reportProblems(files, targets, origins, build.log);

    embedUniversalPolyfills(files, policy, isImported);
    const needs = findNeeds(bundle, files, withoutImported(files, policy, isImported));
    const delivery = await deliverPolyfills(needs, { bundle, always, cache, fingerprint, tools });

    return {
      edits: new Map(files.map(({ name, edits }) => [name, edits])),
      polyfillFiles: delivery.files,
      uses: () => findCauses(files, delivery.modules, { policy, isImported, origins }),
    };
  }

  return {
    environment: environmentFor(targets),
    fingerprint,
    isExcluded: exclusionTest(options.exclude, project.context),
    hasExclusions: options.exclude !== undefined,
    marksFor,
    reviewLoaders,
    transpile,
  };
}
