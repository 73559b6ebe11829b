import { findViolation, formatPath, isPrintable, quote, type Rule, type Violation } from './rules';
import { userError } from './user-error';

/** Throws for the first option of the function `caller` that is unknown or breaks its rule. */
export function checkOptions<Options extends object>(
  caller: string,
  options: Options,
  fields: Record<keyof Options, Rule>,
): void {
  const violation = findViolation(options, { expected: 'an object', fields });
  if (violation) throw userError(describe(caller, violation));
}

function describe(caller: string, violation: Violation): string {
  const { expected, fields = {} } = violation.rule;
  const known = Object.keys(fields);
  const name = formatPath(violation.path);
  if (violation.code === 'unknown') {
    return `${caller} has no option "${name}". It takes: ${known.join(', ')}.`;
  }
  if (!name) return `${caller} takes an object, such as { ${known[0]} }.`;
  const isShown = violation.code === 'invalid' && isPrintable(violation.value);
  const found = isShown ? `, but is ${quote(violation.value)}` : '';
  return `The option "${name}" of ${caller} must be ${expected}${found}.`;
}
