import type { Compilation } from 'webpack';
import type { LoweredFile } from '../lower/lower-files';
import { scan } from '../lower/scan';
import { projectPath, sourceFilesOf } from '../origins';
import { MODULES_BY_BUILT_IN } from './catalog';
import { inRunningOrder, type Policy } from './select';
import { universalPolyfillsOf } from './universal';

/** A core-js module in the output, for the report. */
export interface PolyfillUse {
  name: string;
  /** The code that needs it: source files relative to the project, else output files. */
  causes: string[];
}

/** Parses the sources again, so only the report asks for it. */
export function findCauses(
  compilation: Compilation,
  files: LoweredFile[],
  delivered: string[],
  policy: Policy,
): PolyfillUse[] {
  const { added } = policy;
  const embedded = files.flatMap((file) => universalPolyfillsOf(compilation, file, policy));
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
      for (const { path, code } of sourceFilesOf(compilation, file, unit)) {
        const kept = usageOf(code).filter((builtIn) => usage.includes(builtIn));
        for (const name of modulesOf(kept)) causes.get(name)?.add(projectPath(compilation, path));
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
