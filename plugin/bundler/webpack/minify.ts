import type { Compiler, WebpackOptionsNormalized, WebpackPluginInstance } from 'webpack';
import type { MinifyStage } from '../../minify/types';
import { minifyWith, readSettings } from '../shared/minify';
import type { UserConfig } from '../shared/user-config';

type Optimization = WebpackOptionsNormalized['optimization'];

/**
 * Takes the place of webpack's own minimizer, which is slow up to 5.94 and leaves CSS alone, and in
 * 5.114.1 miscompiles react-dom. Minimizers that the config names stay.
 */
export function supplyMinifier(compiler: Compiler, stage: MinifyStage, user: UserConfig): void {
  const { optimization } = compiler.options;
  if (!optimization.minimize || user.minimizeOptions.includes('javascript')) return;
  const index = indexOfBuiltin(compiler);
  if (index < 0) return;

  const minimizers = optimization.minimizer ?? [];
  const builtin = minimizers[index] as WebpackPluginInstance;
  minimizers[index] = {
    apply() {
      minifyWith(compiler, stage(readSettings(compiler.options)));
      if (user.minimizeOptions.length === 0) return;
      restrictBuiltin(optimization, user.minimizeOptions);
      builtin.apply(compiler);
    },
  };
}

/**
 * Where webpack's own minimizer stands in `optimization.minimizer`, or -1. The config does not tell,
 * since any plugin may change the list, and webpack makes a new, nameless object for each compiler.
 */
function indexOfBuiltin({ webpack, options }: Compiler): number {
  const { getNormalizedWebpackOptions, applyWebpackOptionsDefaults } = webpack.config;
  const defaults = getNormalizedWebpackOptions({ context: options.context, target: 'web' });
  applyWebpackOptionsDefaults(defaults);
  const [builtin] = (defaults.optimization.minimizer ?? []).map(codeOf);
  return (options.optimization.minimizer ?? []).map(codeOf).indexOf(builtin);
}

/** Leaves webpack's own minimizer only the types of file that the config has options for. */
function restrictBuiltin(optimization: Optimization, types: string[]): void {
  const entries = Object.entries(optimization.minimizeOptions ?? {});
  optimization.minimizeOptions = Object.fromEntries(
    entries.map(([type, options]) => [type, types.includes(type) && options]),
  );
}

function codeOf(minimizer: unknown): string | undefined {
  return (minimizer as { apply?: object } | undefined)?.apply?.toString();
}
