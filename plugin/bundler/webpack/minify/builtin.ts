import type { Compiler, WebpackOptionsNormalized } from 'webpack';

type Optimization = WebpackOptionsNormalized['optimization'];

/**
 * Where webpack's own minimizer stands in `optimization.minimizer`, or -1. The config does not tell,
 * since any plugin may change the list, and webpack makes a new, nameless object for each compiler.
 */
export function indexOfBuiltin({ webpack, options }: Compiler): number {
  const { getNormalizedWebpackOptions, applyWebpackOptionsDefaults } = webpack.config;
  const defaults = getNormalizedWebpackOptions({ context: options.context, target: 'web' });
  applyWebpackOptionsDefaults(defaults);
  const [builtin] = (defaults.optimization.minimizer ?? []).map(codeOf);
  return (options.optimization.minimizer ?? []).map(codeOf).indexOf(builtin);
}

/** Leaves webpack's own minimizer only the types of file that the config has options for. */
export function restrictBuiltin(optimization: Optimization, types: string[]): void {
  const entries = Object.entries(optimization.minimizeOptions ?? {});
  optimization.minimizeOptions = Object.fromEntries(
    entries.map(([type, options]) => [type, types.includes(type) && options]),
  );
}

function codeOf(minimizer: unknown): string | undefined {
  return (minimizer as { apply?: object } | undefined)?.apply?.toString();
}
