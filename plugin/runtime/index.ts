import type { H2SplitOptions } from '../options';
import { compileHint } from './compile-hint';
import { planPage } from './page';
import { patchReactLazy } from './react-lazy';
import { START_CODE } from './start';
import type { RuntimeStage, StartTools } from './types';

export { arrivalCode, startCode } from './start';

export function runtimeStage(
  options: H2SplitOptions,
  moveAhead: StartTools['moveAhead'],
): RuntimeStage {
  const isNeeded = options.split !== false || options.transpile !== false;
  return {
    planPage: (runtime) => planPage(runtime, options),
    patchReactLazy,
    compileHint,
    start: { ...START_CODE, isNeeded, moveAhead },
  };
}
