import type { Compilation, WebpackError } from 'webpack';

export const PLUGIN_NAME = 'H2SplitPlugin';

/** What a stage found, for later stages. In watch mode each compilation has its own. */
export type PerBuild<T> = (compilation: Compilation) => T;

/** What a stage may note under `h2split` in an asset's info, for the manifest. */
export interface AssetRole {
  /** Only some browsers fetch the file, so no route lists it. */
  conditional?: boolean;
  /** The file runs while the page is parsed, so its tag is neither deferred nor a module. */
  blocking?: boolean;
}

/** An error or warning for `compilation`, which webpack prints without a stack trace. */
export function diagnostic(compilation: Compilation, message: string): WebpackError {
  const problem = new compilation.compiler.webpack.WebpackError(`${PLUGIN_NAME}: ${message}`);
  problem.name = 'H2SplitError';
  problem.stack = problem.message;
  return problem;
}
