import { inspect } from 'node:util';
import { distance } from 'fastest-levenshtein';
import { PLUGIN_NAME } from './stage';

export interface Rule {
  /** Completes "… must be". */
  expected: string;
  accepts?: (value: unknown) => boolean;
  /** Also accepts an object with these optional keys. */
  fields?: Record<string, Rule>;
  /** Also accepts an object with any keys. */
  values?: Rule;
}

/** Throws for the first option that breaks its rule. */
export function checkOptions(value: unknown, rule: Rule, path = '', root = rule): void {
  if (value === undefined || rule.accepts?.(value)) return;
  if (!isPlainObject(value) || !(rule.fields || rule.values)) {
    const subject = path ? `The option ${path}` : 'The options';
    throw optionError(`${subject} must be ${rule.expected}, but got ${inspect(value)}.`);
  }
  for (const [key, field] of Object.entries(value)) {
    const fieldPath = rule.values ? `${path}[${inspect(key)}]` : path ? `${path}.${key}` : key;
    const fieldRule =
      rule.fields && Object.hasOwn(rule.fields, key) ? rule.fields[key] : rule.values;
    if (!fieldRule) throw optionError(`Unknown option ${fieldPath}. ${suggest(key, rule, root)}`);
    checkOptions(field, fieldRule, fieldPath, root);
  }
}

/** The fault is in the user's config, so a stack trace through the plugin would only hide it. */
export function optionError(message: string): Error {
  const error = new Error(`${PLUGIN_NAME}: ${message}`);
  error.stack = error.message;
  return error;
}

function suggest(key: string, rule: Rule, root: Rule): string {
  const places = placesOf(key, root);
  if (places.length > 0) return `It belongs elsewhere: write ${places.join(' or ')}.`;

  const known = Object.keys(rule.fields ?? {});
  const near = known.find((name) => distance(name.toLowerCase(), key.toLowerCase()) <= 2);
  return near ? `Did you mean ${near}?` : `The options here are ${known.join(', ')}.`;
}

/** Each way to nest `key` that `rule` accepts, such as `{ split: { protocol: … } }`. */
function placesOf(key: string, rule: Rule): string[] {
  const children: Record<string, Rule> = rule.values ? { "'…'": rule.values } : (rule.fields ?? {});
  return Object.entries(children).flatMap(([name, child]) =>
    (name === key ? ['…'] : placesOf(key, child)).map((inner) => `{ ${name}: ${inner} }`),
  );
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}
