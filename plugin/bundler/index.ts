import type { Compiler } from 'webpack';
import type { H2SplitOptions } from '../options';
import { RSPACK } from './rspack';
import { createBundler, type Adapter } from './shared/bundler';
import { acceptWarnings, PLUGIN_NAME } from './shared/diagnostics';
import { readUserConfig } from './shared/user-config';
import { checkSupport } from './support';
import type { AnyCompiler, Bundler } from './types';
import { WEBPACK } from './webpack';

export function adapterOf(compiler: AnyCompiler): Adapter {
  return checkSupport(compiler) === 'Rspack' ? RSPACK : WEBPACK;
}

/** Calls `wire` once the compiler's config is complete, unless it builds for Node. */
export function attach(
  given: AnyCompiler,
  options: H2SplitOptions,
  wire: (bundler: Bundler) => void,
): void {
  const adapter = adapterOf(given);
  const compiler = given as Compiler;
  const user = readUserConfig(compiler.options);
  acceptWarnings(compiler, options.acceptWarnings);
  // The first hook after the bundler's defaults, and the last before it acts on them.
  compiler.hooks.environment.tap(PLUGIN_NAME, () => {
    if (!compiler.platform.node) wire(createBundler(compiler, adapter, options, user));
  });
}
