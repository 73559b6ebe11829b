import type { Cache } from '../../common/build';
import { digest } from '../../common/digest';
import type { Edit, Range } from '../../common/splice';
import type { Targets } from '../targets';
import type { Job, Lowered } from './babel';
import { loadBabel, runJobs } from './pool';
import { scan, type Scan } from './scan';
import type { Flows } from './stringified/flows';
import { findStringified } from './stringified/link';
import type { Unit } from './units';

export interface LowerSettings {
  targets: Targets;
  sourceMaps: boolean;
  cache: Cache;
  /** Changes with everything but the code that decides the result. */
  fingerprint: string;
  onProgress: (done: number, total: number) => void;
}

export interface UnitRequest {
  unit: Unit;
  /** Names the unit's place in the cache. */
  key: string;
  sharedHelpers: boolean;
  /** Where the bodies of the functions start that may be turned into text. */
  stringified?: number[];
  /** Asks for its flows even if nothing in it is lowered. */
  needsFlows?: boolean;
}

/** Plain data, with positions within the unit. */
export interface UnitResult extends Pick<
  Scan,
  'usage' | 'unlowerable' | 'shadowed' | 'top' | 'declaresRequire'
> {
  flows?: Flows;
  /** The functions that were given helpers of their own. */
  stringified: number[];
  edits: Edit[];
  /** Declarations that the edits need at the unit's top. */
  hoisted: string;
  helpers: string[];
  failure?: Range & { message: string };
}

const NOTHING: UnitResult = {
  usage: [],
  unlowerable: [],
  shadowed: [],
  top: 0,
  declaresRequire: false,
  stringified: [],
  edits: [],
  hoisted: '',
  helpers: [],
};
const GLOBAL_NAMES = new Set(Object.getOwnPropertyNames(globalThis));

// In watch mode an unchanged file keeps its units, which spares even their hashing.
const resultsByUnit = new WeakMap<Unit, Map<string, UnitResult>>();

export async function lowerUnits(
  requests: UnitRequest[],
  settings: LowerSettings,
): Promise<Map<Unit, UnitResult>> {
  const { targets, sourceMaps, cache, fingerprint, onProgress } = settings;
  const lacks = new Set(targets.lacks);
  const pending = new Map<Job, UnitResult>();
  // A module that was copied into several chunks is lowered once.
  const byContent = new Map<string, UnitResult>();
  const fresh: (() => Promise<void>)[] = [];

  function start({ unit, sharedHelpers, stringified: given, needsFlows }: UnitRequest): UnitResult {
    try {
      const first = scan({ ...unit, stringified: given }, lacks);
      const flows = !given && (needsFlows || first.regions.length > 0) ? first.flows() : undefined;
      // What the unit shows by itself is known at once, which mostly spares a second run of Babel.
      const stringified =
        given ?? (flows && findStringified(new Map([[unit, flows]])).get(unit)) ?? [];
      const { regions, selfContained, ...found } =
        given || stringified.length === 0 ? first : scan({ ...unit, stringified }, lacks);
      const shadowed = found.shadowed.filter((name) => GLOBAL_NAMES.has(name));
      const result = { ...NOTHING, ...found, shadowed, flows, stringified };
      if (regions.length === 0) return result;
      const job = {
        kind: unit.kind,
        selfContained,
        regions: regions.map((region) => ({
          ...region,
          code: unit.code.slice(region.start, region.end),
        })),
        taken: [...new Set(unit.code.match(/(?<![\w$.])_[\w$]*/g))],
        shadowed,
        stringified,
        versions: targets.versions,
        sharedHelpers,
        sourceMaps,
      };
      pending.set(job, result);
      return result;
    } catch (error) {
      const { message, pos = 0 } = error as Error & { pos?: number };
      return {
        ...NOTHING,
        failure: failureAt(unit.code, pos, message.replace(/ \(\d+:\d+\)$/, '')),
      };
    }
  }

  const results = await Promise.all(
    requests.map(async (request): Promise<[Unit, UnitResult]> => {
      const { unit, key, sharedHelpers, stringified, needsFlows } = request;
      const variant = `${sharedHelpers} ${stringified} ${needsFlows}`;
      const variants = resultsByUnit.get(unit) ?? new Map<string, UnitResult>();
      resultsByUnit.set(unit, variants);
      const known = variants.get(variant);
      if (known) return [unit, known];

      const etag = digest(
        `${[fingerprint, sourceMaps, variant, unit.kind, unit.strict]}`,
        unit.code,
      );
      const cacheKey = `unit|${key}|${sharedHelpers}|${Boolean(stringified ?? needsFlows)}`;
      const cached = await cache.get<UnitResult>(cacheKey, etag);
      if (cached) {
        variants.set(variant, cached);
        return [unit, cached];
      }

      const result = byContent.get(etag) ?? start(request);
      byContent.set(etag, result);
      fresh.push(() => {
        variants.set(variant, result);
        return cache.set(cacheKey, etag, result);
      });
      return [unit, result];
    }),
  );

  let done = 0;
  await runJobs([...pending.keys()], (job, lowered) => {
    finish(pending.get(job) as UnitResult, job, lowered);
    onProgress(++done, pending.size);
  });
  await Promise.all(fresh.map((store) => store()));
  return new Map(results);
}

// What transforms write by themselves. The rest of their needs is in the helpers.
const WRITTEN_BY_BABEL =
  /\b(?:WeakMap|WeakSet|RegExp|Symbol\.\w+|Object\.\w+)\b|\.(?:concat|bind|slice)\b/g;

function finish(result: UnitResult, job: Job, lowered: Lowered): void {
  if ('failure' in lowered) {
    const { position, message } = lowered.failure;
    const { start = 0, code = '' } =
      job.regions.findLast((region) => region.start <= position) ?? {};
    const failure = failureAt(code, Math.max(position - start, 0), message);
    result.failure = { message, start: start + failure.start, end: start + failure.end };
    return;
  }
  const written = lowered.edits.flatMap(({ code }) => code.match(WRITTEN_BY_BABEL) ?? []);
  const { ownHelpers, ...changes } = lowered;
  const usage = new Set([...result.usage, ...written, ...usageOfHelpers(ownHelpers)]);
  Object.assign(result, changes, { usage: [...usage] });
}

function failureAt(code: string, start: number, message: string): Range & { message: string } {
  return { message, start, end: start + (/^.{0,40}/.exec(code.slice(start))?.[0].length ?? 0) };
}

export interface HelperDefinitions {
  code: string;
  usage: string[];
}

export function helperDefinitions(
  request: { local: string[]; shared: string[]; shadowed: string[] },
  { cache, fingerprint, targets }: LowerSettings,
): Promise<HelperDefinitions> {
  return cache.provide(`helpers|${JSON.stringify(request)}`, fingerprint, () => {
    const code = loadBabel().defineHelpers({ ...request, versions: targets.versions });
    return { code, usage: usageOfHelpers(code) };
  });
}

/** Helpers check for `Symbol`, but without it they cannot do all that the syntax did. */
function usageOfHelpers(code: string): string[] {
  return scan({ code, kind: 'factory', strict: false, ignoresGuards: true }, new Set()).usage;
}
