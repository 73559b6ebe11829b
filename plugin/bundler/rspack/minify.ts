import type { Compiler } from 'webpack';
import type { MinifyStage } from '../../minify/types';
import { minifyWith, readSettings } from '../shared/minify';
import type { UserConfig } from '../shared/user-config';

/**
 * Takes the place of Rspack's default minimizer for scripts, which knows nothing of our targets and
 * spoils deltas. Its minimizer for CSS stays, as do those that the config names.
 */
export function supplyMinifier(compiler: Compiler, stage: MinifyStage, user: UserConfig): void {
  const { minimize, minimizer = [] } = compiler.options.optimization;
  const index = minimizer.findIndex(
    (it) => Object(it).name === 'SwcJsMinimizerRspackPlugin' && !user.minimizers.includes(it),
  );
  if (!minimize || index < 0) return;
  minimizer[index] = {
    apply: () => minifyWith(compiler, stage({ ...readSettings(compiler.options), styles: false })),
  };
}
