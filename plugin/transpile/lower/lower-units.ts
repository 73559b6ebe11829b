import { createHash } from 'node:crypto';
import type { Compilation } from 'webpack';
import type { Targets } from '../targets';
import type { Job, Lowered } from './babel';
import { loadBabel, runJobs } from './pool';
import { scan, type Scan } from './scan';
import type { Edit } from './splice';
import type { Range, Unit } from './units';

export interface Settings {
  targets: Targets;
  sourceMaps: boolean;
  cache: ReturnType<Compilation['getCache']>;
  /** Changes with everything but the code that decides the result. */
  fingerprint: string;
  onProgress: (done: number, total: number) => void;
}

export interface Request {
  unit: Unit;
  /** Names the unit's place in the cache. */
  key: string;
  sharedHelpers: boolean;
}

/** Plain data, with positions within the unit. */
export interface UnitResult extends Pick<Scan, 'usage' | 'unlowerable' | 'shadowed' | 'top'> {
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
  edits: [],
  hoisted: '',
  helpers: [],
};
const GLOBAL_NAMES = new Set(Object.getOwnPropertyNames(globalThis));

// In watch mode an unchanged file keeps its units, which spares even their hashing.
const resultsByUnit = new WeakMap<Unit, UnitResult>();

export async function lowerUnits(
  requests: Request[],
  settings: Settings,
): Promise<Map<Unit, UnitResult>> {
  const { targets, sourceMaps, cache, fingerprint, onProgress } = settings;
  const lacks = new Set(targets.lacks);
  const pending = new Map<Job, UnitResult>();
  // A module that was copied into several chunks is lowered once.
  const byContent = new Map<string, UnitResult>();
  const fresh: (() => Promise<void>)[] = [];

  function start({ unit, sharedHelpers }: Request): UnitResult {
    try {
      const { regions, selfContained, ...found } = scan(unit, lacks);
      const shadowed = found.shadowed.filter((name) => GLOBAL_NAMES.has(name));
      const result = { ...NOTHING, ...found, shadowed };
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
        versions: targets.versions,
        sharedHelpers,
        sourceMaps,
      };
      pending.set(job, result);
      return result;
    } catch (error) {
      const { message, pos } = error as Error & { pos?: number };
      if (pos === undefined) throw error;
      return {
        ...NOTHING,
        failure: failureAt(unit.code, pos, message.replace(/ \(\d+:\d+\)$/, '')),
      };
    }
  }

  const results = await Promise.all(
    requests.map(async (request): Promise<[Unit, UnitResult]> => {
      const { unit, key, sharedHelpers } = request;
      const known = resultsByUnit.get(unit);
      if (known) return [unit, known];

      const etag = digest(
        `${[fingerprint, sourceMaps, sharedHelpers, unit.kind, unit.strict]}`,
        unit.code,
      );
      const item = cache.getItemCache(`unit|${key}|${sharedHelpers}`, etag);
      const cached = await item.getPromise<UnitResult | undefined>();
      if (cached) return [unit, cached];

      const result = byContent.get(etag) ?? start(request);
      byContent.set(etag, result);
      fresh.push(() => item.storePromise(result));
      return [unit, result];
    }),
  );

  let done = 0;
  await runJobs([...pending.keys()], (job, lowered) => {
    finish(pending.get(job) as UnitResult, job, lowered);
    onProgress(++done, pending.size);
  });
  await Promise.all(fresh.map((store) => store()));
  results.forEach(([unit, result]) => resultsByUnit.set(unit, result));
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
  Object.assign(result, lowered, { usage: [...new Set([...result.usage, ...written])] });
}

function failureAt(code: string, start: number, message: string): Range & { message: string } {
  return { message, start, end: start + (/^.{0,40}/.exec(code.slice(start))?.[0].length ?? 0) };
}

export interface Definitions {
  code: string;
  usage: string[];
}

export function helperDefinitions(
  request: { local: string[]; shared: string[]; shadowed: string[] },
  { cache, fingerprint, targets }: Settings,
): Promise<Definitions> {
  return cache.providePromise(`helpers|${JSON.stringify(request)}`, fingerprint, () => {
    const code = loadBabel().defineHelpers({ ...request, versions: targets.versions });
    return { code, usage: scan({ code, kind: 'factory', strict: false }, new Set()).usage };
  });
}

export function digest(...parts: string[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('base64url');
}
