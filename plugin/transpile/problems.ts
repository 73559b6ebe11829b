import type { Compilation, Compiler, NormalModule } from 'webpack';
import type { UserConfig } from '../bundler/webpack/user-config';
import { PLUGIN_NAME, warn } from '../bundler/webpack/diagnostics';
import type { LoweredFile } from './lower/lower-files';
import { messages } from './messages';
import { placeOf } from './origins';
import { browsersWithout, type Targets } from './targets';

export function reportProblems(
  compilation: Compilation,
  files: LoweredFile[],
  { versions }: Targets,
): void {
  const warnings = new Set<string>();
  for (const file of files.filter(({ chunk }) => chunk)) {
    const left = whatIsLeftOf(compilation, file);
    if (left) warn(compilation, 'not-transpiled', left);
    for (const [unit, { unlowerable }] of file.results) {
      // One example of each syntax is enough to act on.
      for (const use of new Map(
        unlowerable.toReversed().map((use) => [use.syntax, use]),
      ).values()) {
        const place = placeOf(compilation, file, unit, use);
        warnings.add(
          messages.cannotLower(place, use.syntax, browsersWithout(use.syntax, versions)),
        );
      }
    }
  }
  for (const message of [...warnings].sort()) warn(compilation, 'cannot-lower', message);
}

function whatIsLeftOf(compilation: Compilation, file: LoweredFile): string | undefined {
  if (file.leftBecause) return messages.fileLeft(file.name, file.leftBecause);
  const causes = [...file.results].flatMap(([unit, { failure }]) =>
    failure ? messages.failed(placeOf(compilation, file, unit, failure), failure.message) : [],
  );
  return causes.length > 0 ? messages.unitsLeft(file.name, causes) : undefined;
}

/** The devtool's name, if it wraps modules in `eval`. */
export function evalDevtoolOf({ options, webpack }: Compiler): string | undefined {
  const plugin = options.plugins.find(
    (item) =>
      item instanceof webpack.EvalSourceMapDevToolPlugin ||
      item instanceof webpack.EvalDevToolModulePlugin,
  );
  const names = [options.devtool].flat().map((item) => {
    if (typeof item !== 'object') return item;
    return item.type === 'css' ? undefined : item.use;
  });
  return plugin
    ? plugin.constructor.name
    : names.find((name) => name && name.includes('eval')) || undefined;
}

/** Development uses `eval` unless told otherwise, and a default deserves no warning. */
export function warnOfEval(compiler: Compiler, devtool: string, user: UserConfig): void {
  const message = messages.evalDevtool(devtool);
  if (!user.devtool && devtool === 'eval')
    return compiler.getInfrastructureLogger(PLUGIN_NAME).info(message);
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    warn(compilation, 'eval-devtool', message);
  });
}

export function noteBabelLoader(compilation: Compilation): void {
  compilation.hooks.finishModules.tap(PLUGIN_NAME, (modules) => {
    const usesIt = [...modules].some((module) =>
      (module as NormalModule).loaders?.some(({ loader }) => /[\\/]babel-loader[\\/]/.test(loader)),
    );
    // Not a warning: Babel may be there for a plugin, and then there is nothing to mend.
    if (usesIt) compilation.getLogger(PLUGIN_NAME).info(messages.babelLoader);
  });
}
