/** Apps from Vue CLI, Angular and Create React App import polyfills of their own. */
import type { LoweredFile } from '../lower/lower-files';
import { isAngular } from '../toolchains';
import type { Bundle, ChunkId, LoadGroup, Project, ScriptFile } from '../types';
import { MODULES_BY_BUILT_IN, OPTIONAL_ITERATION } from '../built-ins/catalog';
import type { Policy } from './select';

const POLYFILL = /[\\/](?:core-js[\\/]modules[\\/](.+)|setimmediate[\\/]setImmediate)\.js$/;

/** Tells whether a polyfill is loaded with a file, or ahead of it, on every way to it. */
export type ImportTest = (module: string, file: ScriptFile) => boolean;

/** The policy without the modules that the app has loaded wherever it uses their feature. */
export function withoutImported(
  files: LoweredFile[],
  policy: Policy,
  isImported: ImportTest,
): Policy {
  const missing = new Set(policy.added);
  for (const file of files) {
    const modules = new Set(
      [...file.usage]
        .flatMap((name) => (name === OPTIONAL_ITERATION ? ['Symbol', 'Symbol.iterator'] : name))
        .flatMap((name) => MODULES_BY_BUILT_IN.get(name) ?? []),
    );
    for (const name of modules) {
      if (policy.allowed.has(name) && !isImported(name, file)) missing.add(name);
    }
  }
  return { ...policy, allowed: new Set([...policy.allowed].filter((name) => missing.has(name))) };
}

export function importTest(bundle: Bundle, project: Project): ImportTest {
  const byChunk = new Map<ChunkId, Set<string>>();
  function importsOf(chunk: ChunkId): Set<string> {
    const names =
      byChunk.get(chunk) ??
      new Set(
        bundle.modulePathsOf(chunk).flatMap((path) => {
          const found = POLYFILL.exec(path);
          return found ? (found[1] ?? 'web.immediate') : [];
        }),
      );
    byChunk.set(chunk, names);
    return names;
  }
  // Angular puts this entry on the page ahead of the others.
  const first = isAngular(project) && bundle.entries.get('polyfills');
  const pageEntries = new Set(bundle.entries.values());

  return (name, { chunk }) => {
    if (!chunk) return false;
    const holds = ({ chunks }: LoadGroup): boolean => chunks.some((id) => importsOf(id).has(name));
    const groups = new Set(chunk.groups);
    for (const group of groups) {
      if (holds(group)) continue;
      const { parents } = group;
      if (parents.length === 0 && !(first && pageEntries.has(group) && holds(first))) return false;
      parents.forEach((parent) => groups.add(parent));
    }
    return true;
  };
}
