import TerserPlugin from 'terser-webpack-plugin';
import type { Compiler } from 'webpack';
import type { UserConfig } from '../defaults';
import type { H2SplitOptions } from '../options';

export function supplyMinifier(
  { options }: Compiler,
  _transpile: H2SplitOptions['transpile'],
  user: UserConfig,
): void {
  if (user.minimizers) return;
  options.optimization.minimizer = [
    new TerserPlugin({ minify: TerserPlugin.swcMinify, parallel: false }),
  ];
}
