import { resolve, sep } from 'node:path';
import type { Compilation, Module } from 'webpack';
import type { TranspileOptions } from '../options';
import { PLUGIN_NAME } from '../bundler/webpack/diagnostics';

// core-js is ES5, tests `typeof` on purpose, and must not ask for polyfills of its own.
const CORE_JS = /[\\/]node_modules[\\/]core-js(-pure)?[\\/]/;

export function exclusionTest(
  exclude: TranspileOptions['exclude'],
  context: string,
): (module: Module) => boolean {
  const tests = [CORE_JS, exclude ?? []].flat().map((pattern) => {
    if (typeof pattern !== 'string') return (file: string) => file.search(pattern) >= 0;
    const path = resolve(context, pattern);
    return (file: string) => file === path || file.startsWith(path + sep);
  });
  return (module) => {
    const file = module.nameForCondition();
    return Boolean(file) && tests.some((test) => test(file as string));
  };
}

/** Gives each excluded module a factory of its own, by which it can be told from other code. */
export function keepApart(compilation: Compilation, isExcluded: (module: Module) => boolean): void {
  const reason = `${PLUGIN_NAME} leaves it untranspiled`;
  compilation.hooks.finishModules.tap(PLUGIN_NAME, (modules) => {
    for (const module of modules) {
      if (module.buildInfo && isExcluded(module))
        module.buildInfo.moduleConcatenationBailout ??= reason;
    }
  });
  compilation.compiler.webpack.javascript.JavascriptModulesPlugin.getCompilationHooks(
    compilation,
  ).inlineInRuntimeBailout.tap(PLUGIN_NAME, (module) => (isExcluded(module) ? reason : undefined));
}
