import { digest } from '../common/digest';
import type { TranspileOptions } from '../options';
import type { Targets } from './targets';

const TOOLS = [
  '../../../package.json',
  '@babel/core/package.json',
  '@babel/helpers/package.json',
  '@babel/preset-env/package.json',
  'core-js/package.json',
];

/** Changes with everything but the app's code that decides this stage's output. */
export function fingerprintOf(options: TranspileOptions, targets: Targets): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const versions = TOOLS.map((file) => require(file).version);
  const { polyfills, addPolyfills, excludePolyfills } = options;
  return digest(JSON.stringify([versions, targets, polyfills, addPolyfills, excludePolyfills]));
}
