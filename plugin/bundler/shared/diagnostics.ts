import type { Compilation, Compiler, WebpackError } from 'webpack';
import { PLUGIN_NAME } from '../../options/errors';
import type { WarningCode } from '../../options/warning-codes';

export { PLUGIN_NAME };

/** What a stage found, for later stages. In watch mode each compilation has its own. */
export type PerBuild<T> = (compilation: Compilation) => T;

/** Kept under `h2split` in an asset's info. */
export type { AssetRole } from '../../common/output-files';

/** An error for `compilation`, which webpack prints without a stack trace. */
export function diagnostic(compilation: Compilation, message: string): WebpackError {
  const problem = new compilation.compiler.webpack.WebpackError(`${PLUGIN_NAME}: ${message}`);
  problem.name = 'H2SplitError';
  problem.stack = problem.message;
  return problem;
}

const acceptedCodes = new WeakMap<Compiler, readonly WarningCode[]>();

export function acceptWarnings(compiler: Compiler, codes: readonly WarningCode[] = []): void {
  acceptedCodes.set(compiler.root, codes);
}

/** The one way to warn. An accepted warning goes to the verbose log, where it fails no build. */
export function warn(compilation: Compilation, code: WarningCode, message: string): void {
  if (acceptedCodes.get(compilation.compiler.root)?.includes(code)) {
    compilation.getLogger(PLUGIN_NAME).log(`Accepted (${code}): ${message}`);
    return;
  }
  const wayOut = `To accept this, add acceptWarnings: ['${code}'] to the plugin's options.`;
  const warning = diagnostic(compilation, `${message}\n${wayOut}`);
  compilation.warnings.push(Object.assign(warning, { code }));
}
