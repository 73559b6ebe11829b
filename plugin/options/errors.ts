import { inspect } from 'node:util';
import { distance } from 'fastest-levenshtein';
import { formatPath, type Rule, type Violation } from '../../manifest/rules';
import { userError, type UserError } from '../../manifest/user-error';

export const PLUGIN_NAME = 'H2SplitPlugin';

/** For a fault in the plugin's options, signed because a config has many plugins. */
export function optionError(message: string): UserError {
  return userError(message, PLUGIN_NAME);
}

export function brokenRule(violation: Violation, root: Rule): string {
  const name = formatPath(violation.path, (key) => inspect(key));
  if (violation.code === 'unknown') {
    return `Unknown option ${name}. ${suggest(violation.field, violation.rule, root)}`;
  }
  const subject = name ? `The option ${name}` : 'The options';
  const value = violation.code === 'invalid' ? violation.value : undefined;
  return `${subject} must be ${violation.rule.expected}, but got ${inspect(value)}.`;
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

export function invalidPath(path: string, problem: string): string {
  return `The route path ${JSON.stringify(path)} is invalid: ${problem}.`;
}

export function samePath(first: string, second: string): string {
  return (
    `Routes ${JSON.stringify(first)} and ${JSON.stringify(second)} match the same URLs: letter case, a trailing ` +
    `slash and the names of parameters do not matter. Keep one of them.`
  );
}

export function invalidData(route: string, template: string, problem: string): string {
  return `Route ${JSON.stringify(route)} cannot ask for the data ${JSON.stringify(template)}: ${problem}.`;
}
