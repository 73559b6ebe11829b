import type { Compiler } from 'webpack';
import type { Project } from '../../../transpile/types';
import type { UserConfig } from '../user-config';

export function readProject(compiler: Compiler, user: UserConfig): Project {
  const { target, plugins } = compiler.options;
  const name = evalDevtoolOf(compiler);
  return {
    context: compiler.context,
    target: [target || []].flat(),
    pluginNames: plugins.flatMap((plugin) => (plugin ? plugin.constructor.name : [])),
    evalDevtool: name ? { name, isDefault: !user.devtool && name === 'eval' } : undefined,
  };
}

/** The devtool's name, if it wraps modules in `eval`. */
function evalDevtoolOf({ options, webpack }: Compiler): string | undefined {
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
