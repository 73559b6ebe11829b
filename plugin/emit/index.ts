import type { Compiler } from 'webpack';
import type { UserConfig } from '../defaults';
import type { H2SplitOptions } from '../options';
import type { Route } from '../routes/types';
import type { SplitDecision } from '../split/decisions';
import type { PerBuild } from '../stage';
import type { PolyfillUse } from '../transpile';

export interface Findings {
  routes: PerBuild<Route[]>;
  decisions: PerBuild<SplitDecision[]>;
  polyfills: PerBuild<PolyfillUse[]>;
}

export function emit(
  _compiler: Compiler,
  _options: H2SplitOptions,
  _findings: Findings,
  _user: UserConfig,
): void {}
