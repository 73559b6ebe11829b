import type { Compilation, sources } from 'webpack';
import { PLUGIN_NAME } from '../shared/diagnostics';
import type { StartupRenderer } from '../shared/runtime/wrap-startup';

export const renderStartup: StartupRenderer = (compilation, callOf) => {
  const { JavascriptModulesPlugin } = compilation.compiler.webpack.javascript;
  JavascriptModulesPlugin.getCompilationHooks(compilation).renderStartup.tap(
    { name: PLUGIN_NAME, stage: -1 },
    (source, _, { chunk, inlined }) => {
      const call = callOf(chunk);
      return call ? wrap(compilation, source, Boolean(inlined), call.before, call.after) : source;
    },
  );
};

function wrap(
  { compiler, outputOptions, runtimeTemplate }: Compilation,
  startup: sources.Source,
  inlined: boolean,
  before: string,
  after: string,
): sources.Source {
  const { ConcatSource } = compiler.webpack.sources;
  // Only a module's start-up can hold what no function may.
  const text = outputOptions.module && !inlined ? startup.source().toString() : '';
  if (/\bawait __webpack_exports__/.test(text)) {
    return new ConcatSource(`await new Promise((run) => {${before}run${after}});\n`, startup);
  }
  const imports = /^[^]*(?<=^|\n)import .*\n/.exec(text)?.[0] ?? '';
  const callback = runtimeTemplate.supportsArrowFunction() ? '() =>' : 'function ()';
  const rest = imports ? text.slice(imports.length) : startup;
  return new ConcatSource(imports, `${before}${callback} {\n`, rest, `\n}${after}`);
}
