import type { Compiler } from 'webpack';
import type { UserConfig } from '../defaults';
import type { H2SplitOptions } from '../options';
import type { PerBuild } from '../stage';

/** A core-js module in the output, for the report. */
export interface PolyfillUse {
  name: string;
  /** The code that needs it: source files relative to the project, else output files. */
  causes: string[];
}

export function transpile(
  _compiler: Compiler,
  _options: H2SplitOptions['transpile'],
  _user: UserConfig,
): PerBuild<PolyfillUse[]> {
  return () => [];
}
