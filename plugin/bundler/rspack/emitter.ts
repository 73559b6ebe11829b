import path from 'node:path';
import type { Compiler } from 'webpack';
import { PLUGIN_NAME } from '../shared/diagnostics';
import type { Emitter } from '../shared/release/handover';

type Keep = string | RegExp | ((file: string) => unknown) | undefined;

interface Cleaning {
  folder: string;
  isSpared: (name: string) => boolean;
  postponed: string[];
}

/** Rspack cleans before its `emit` hook, and asks nobody but the config's `keep`. */
export function emitterOf(compiler: Compiler): Emitter {
  const { output } = compiler.options;
  let cleaning: Cleaning | undefined;

  if (output.clean) {
    const keep = (output.clean === true ? undefined : output.clean.keep) as Keep;
    output.clean = {
      keep(file) {
        const { folder, isSpared, postponed } = cleaning!;
        const name = path.relative(folder, path.resolve(folder, file)).replaceAll('\\', '/');
        if (isKept(file, name, keep)) return true;
        if (isSpared(name)) postponed.push(name);
        return isSpared(name);
      },
    };
  }

  return {
    beforeCleaning: (task) =>
      compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) =>
        compilation.hooks.afterSeal.tapPromise({ name: PLUGIN_NAME, stage: Infinity }, () =>
          task(compilation),
        ),
      ),
    postponeCleaning: (_, folder, isSpared) =>
      (cleaning = { folder, isSpared, postponed: [] }).postponed,
    withhold(compilation, names) {
      for (const name of names) delete compilation.assets[name];
    },
  };
}

/** `file` is what Rspack would test, and `name` its path within the output folder. */
function isKept(file: string, name: string, keep: Keep): boolean {
  if (typeof keep === 'function') return Boolean(keep(file));
  if (typeof keep === 'string') return `${name}/`.startsWith(path.posix.join(keep, '/'));
  return keep !== undefined && file.search(keep) >= 0;
}
