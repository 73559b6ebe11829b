import type { Compiler } from 'webpack';
import type { H2SplitOptions } from '../options';
import type { Bundler } from './types';
import { attachToWebpack } from './webpack';

/** Calls `wire` once the compiler's config is complete, unless it builds for Node. */
export function attach(
  compiler: Compiler,
  options: H2SplitOptions,
  wire: (bundler: Bundler) => void,
): void {
  attachToWebpack(compiler, options, wire);
}
