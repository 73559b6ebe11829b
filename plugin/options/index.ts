import { findViolation } from '../../manifest/rules';
import { brokenRule, optionError } from './errors';
import { OPTIONS } from './rules';
import type { H2SplitOptions } from './types';

export type { H2SplitOptions, RouteOptions, TranspileOptions } from './types';

/** Throws for the first option that is unknown or breaks its rule. */
export function validateOptions(options: H2SplitOptions): H2SplitOptions {
  const violation = findViolation(options, OPTIONS);
  if (violation) throw optionError(brokenRule(violation, OPTIONS));
  return options;
}
