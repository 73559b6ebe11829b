import type { LoweredFile } from '../lower/lower-files';
import { scan } from '../lower/scan';
import type { Origins } from '../origins';
import type { PolyfillUse } from '../types';
import { MODULES_BY_BUILT_IN } from '../built-ins/catalog';
import type { ImportTest } from './imported';
import { inRunningOrder, type Policy } from './select';
import { universalPolyfillsOf } from './universal';

export function findCauses(
  files: LoweredFile[],
  delivered: string[],
  { policy, isImported, origins }: { policy: Policy; isImported: ImportTest; origins: Origins },
): PolyfillUse[] {
  const { added } = policy;
  const embedded = files.flatMap((file) => universalPolyfillsOf(file, policy, isImported));
  const modules = inRunningOrder([...delivered, ...embedded]);
  const causes = new Map(
    modules.map((name) => [name, new Set(added.includes(name) ? ['transpile.addPolyfills'] : [])]),
  );
  const modulesOf = (usage: Iterable<string>): string[] =>
    [...usage]
      .flatMap((builtIn) => MODULES_BY_BUILT_IN.get(builtIn) ?? [])
      .filter((name) => causes.has(name));

  for (const file of files) {
    for (const [unit, { usage }] of file.results) {
      if (modulesOf(usage).length === 0) continue;
      for (const { path, code } of origins.sourceFilesOf(file, unit)) {
        const kept = usageOf(code).filter((builtIn) => usage.includes(builtIn));
        for (const name of modulesOf(kept)) causes.get(name)?.add(origins.projectPath(path));
      }
    }
  }

  return [...causes].map(([name, sources]) => {
    // What no source uses is there for a helper or for webpack's runtime.
    const outputs = (): string[] =>
      files.filter(({ usage }) => modulesOf(usage).includes(name)).map((file) => file.name);
    return { name, causes: sources.size > 0 ? [...sources].sort() : outputs().sort() };
  });
}

function usageOf(code: string): string[] {
  for (const kind of ['module', 'script'] as const) {
    try {
      return scan({ code, kind, strict: false }, new Set()).usage;
    } catch {
      // It is of the other kind, or in a syntax that only webpack reads.
    }
  }
  return [];
}
