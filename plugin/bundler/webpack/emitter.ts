import path from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { PLUGIN_NAME } from '../shared/diagnostics';
import type { Emitter } from '../shared/release/handover';
import { staysInside } from '../../common/output-files';

export function emitterOf(compiler: Compiler): Emitter {
  return {
    beforeCleaning: (task) =>
      compiler.hooks.emit.tapPromise({ name: PLUGIN_NAME, stage: -Infinity }, task),
    postponeCleaning,
    withhold(compilation, names) {
      const written = Object.entries(compilation.assets).filter(([name]) => !names.has(name));
      compilation.assets = Object.fromEntries(written);
    },
  };
}

function postponeCleaning(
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
