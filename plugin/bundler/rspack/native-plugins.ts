import type { Compiler } from 'webpack';

interface WithNativePlugins {
  __internal__builtinPlugins: { name: string; options: unknown }[];
}

/**
 * The options of each of Rspack's own plugins of that name. `options.plugins` lacks those that other
 * plugins apply, as the dev server, Rsbuild and EnvironmentPlugin do.
 */
export function nativePlugins(compiler: Compiler, name: string): unknown[] {
  const { __internal__builtinPlugins: all = [] } = compiler as Partial<WithNativePlugins>;
  return all.filter((plugin) => plugin.name === name).map(({ options }) => options);
}
