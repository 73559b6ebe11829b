import type { Compiler } from 'webpack';
import type { H2SplitOptions } from '../options';
import type { PerBuild } from '../stage';
import type { Route } from './types';

/** The result is ready from `finishModules` on. */
export function findRoutes(_compiler: Compiler, _options: H2SplitOptions): PerBuild<Route[]> {
  return () => [];
}
