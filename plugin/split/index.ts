import type { Compiler } from 'webpack';
import type { UserConfig } from '../defaults';
import type { H2SplitOptions } from '../options';
import type { Route } from '../routes/types';
import type { PerBuild } from '../stage';
import type { SplitDecision } from './decisions';

export function splitByRoute(
  { options }: Compiler,
  split: H2SplitOptions['split'],
  _routes: PerBuild<Route[]>,
  user: UserConfig,
): PerBuild<SplitDecision[]> {
  if (split !== false && !options.output.library && options.optimization.splitChunks) {
    options.optimization.splitChunks.chunks = 'all';
    if (!user.runtimeChunk) options.optimization.runtimeChunk = { name: () => 'runtime' };
  }
  return () => [];
}
