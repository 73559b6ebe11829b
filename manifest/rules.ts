// The one checker of options and manifests. It finds what is wrong, and its callers word it.
// A schema library would be heavier than all the rest of the server package.

export interface Rule {
  /** Completes "… must be". */
  expected: string;
  accepts?: (value: unknown) => boolean;
  /** Also accepts an object with these keys. */
  fields?: Record<string, Rule>;
  /** Lets that object have other keys too. */
  open?: boolean;
  /** Also accepts an object with any keys. */
  values?: Rule;
  /** Also accepts a list. */
  items?: Rule;
  /** Refuses `undefined`. */
  required?: boolean;
  /** Why a value is refused, where that says more than `expected`. */
  explain?: (value: unknown) => string | undefined;
}

/** The name of a field, or the key of an entry in a list or a record. */
type Step = string | { key: string | number };

export type Violation = { path: Step[]; rule: Rule } & (
  | { code: 'missing' }
  | { code: 'invalid'; value: unknown }
  // The path ends at the field, and the rule is that of the object that holds it.
  | { code: 'unknown'; field: string }
);

export function findViolation(value: unknown, rule: Rule): Violation | undefined {
  if (value === undefined) return rule.required ? { code: 'missing', path: [], rule } : undefined;
  if (rule.accepts?.(value)) return undefined;
  if (rule.items && Array.isArray(value)) return findInEntries(value.entries(), rule.items);
  if (rule.values && isObject(value)) return findInEntries(Object.entries(value), rule.values);
  if (rule.fields && isObject(value)) return findInFields(value, rule.fields, rule);
  return { code: 'invalid', path: [], rule, value };
}

function findInEntries(
  entries: Iterable<[string | number, unknown]>,
  rule: Rule,
): Violation | undefined {
  for (const [key, value] of entries) {
    const violation = findViolation(value, rule);
    if (violation) return { ...violation, path: [{ key }, ...violation.path] };
  }
  return undefined;
}

function findInFields(
  object: Record<string, unknown>,
  fields: Record<string, Rule>,
  rule: Rule,
): Violation | undefined {
  for (const field of rule.open ? [] : Object.keys(object)) {
    if (!Object.hasOwn(fields, field)) return { code: 'unknown', path: [field], rule, field };
  }
  for (const field in fields) {
    const violation = findViolation(object[field], fields[field]!);
    if (violation) return { ...violation, path: [field, ...violation.path] };
  }
  return undefined;
}

/** As in code: `routes[0].path`. */
export function formatPath(path: Step[], quoteKey: (key: unknown) => string = quote): string {
  const format = (step: Step, index: number): string =>
    typeof step !== 'string' ? `[${quoteKey(step.key)}]` : index > 0 ? `.${step}` : step;
  return path.map(format).join('');
}

export function quote(value: unknown): string {
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.replace(/(?<=^.{80}).+/s, '…');
}

/** An object is left out of a message: it may be long, or hold a private key. */
export function isPrintable(value: unknown): boolean {
  return Object(value) !== value;
}

/** Not a list, a `Map` or the like, whose entries a rule would not see. */
export function isObject(value: unknown): value is Record<string, unknown> {
  const tag = Object.prototype.toString.call(value);
  return tag === '[object Object]' || tag === '[object Module]';
}

export const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
export const isString = (value: unknown): value is string => typeof value === 'string';
export const isText = (value: unknown): value is string => isString(value) && value !== '';

export const FLAG: Rule = { expected: 'true or false', accepts: isBoolean };
export const STRING: Rule = { expected: 'a string', accepts: isString };

export function oneOf(...values: unknown[]): Rule {
  return { expected: values.map(quote).join(' or '), accepts: (value) => values.includes(value) };
}

export function wholeNumber(expected: string, least: number, most = Infinity): Rule {
  return {
    expected,
    accepts: (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  };
}
