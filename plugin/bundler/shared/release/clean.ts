import path from 'node:path';
import type { Compilation } from 'webpack';
import { PLUGIN_NAME } from '../diagnostics';
import { staysInside } from '../../../common/output-files';

/**
 * `output.clean` deletes before webpack writes, so a build that then fails would leave neither
 * release whole. This spares some, and fills the returned list with those that it was about to
 * delete, for the caller to delete once the new manifest is in place.
 */
export function postponeCleaning(
  compilation: Compilation,
  folder: string,
  isSpared: (name: string) => boolean,
): string[] {
  const { clean } = compilation.outputOptions;
  const { compiler } = compilation;
  const { keep, dry } = typeof clean === 'object' ? clean : { keep: undefined, dry: false };
  const postponed: string[] = [];
  // webpack refuses to clean the project's own folder, but only while nobody taps `keep`.
  const isRefused = keep === undefined && staysInside(path.relative(folder, compiler.context));
  if (!clean || dry || isRefused) return postponed;

  const hooks = compiler.webpack.CleanPlugin.getCompilationHooks(compilation);
  hooks.keep.tap({ name: PLUGIN_NAME, stage: Infinity }, (name) => {
    if (!isSpared(name)) return undefined;
    if (!isKept(name, keep)) postponed.push(name);
    return true;
  });
  return postponed;
}

/** Only webpack can read a glob. What it would not keep, the next build cleans. */
function isKept(name: string, keep: unknown): boolean {
  if (typeof keep === 'function') return Boolean(keep(name));
  if (typeof keep === 'string') return name.startsWith(keep);
  return keep instanceof RegExp ? name.search(keep) >= 0 : keep !== undefined;
}
