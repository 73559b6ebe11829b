import { userError } from '../../manifest/user-error';
import { flatten, indent, type Lines } from '../web-server/lines';
import { messages } from '../web-server/messages';

export function container(name: string, argument: string, ...body: Lines[]): string[] {
  return [`<${name} ${argument}>`, ...indent(body), `</${name}>`];
}

/** A path of the user's. `${` would be a variable, and `<Directory>` takes wildcards. */
export function quote(path: string): string {
  if (/[\p{Cc}"\\*?[]|\$\{/u.test(path)) throw userError(messages.unwritable('Apache', path));
  return `"${path}"`;
}

/** Percent-encoded text as the inside of a quoted value. */
export function headerText(text: string): string {
  return text.replaceAll('${', '$%7B').replaceAll('"', '\\"');
}

/** Text for a `RewriteCond` or a substitution, where a backslash makes any character itself. */
export function rewriteText(text: string): string {
  return text.replace(/[^\w/.\u0080-\uffff-]/g, '\\$&');
}

/** A value, and the pattern that it must match. */
export type Condition = [text: string, pattern: string];

/** A `RewriteRule` that leaves the URL as it is, unless it has a `target`. */
export interface Rule {
  when?: Condition[];
  /** For the decoded path. */
  path?: string;
  target?: string;
  /** Environment variables, without their prefix. */
  set?: Record<string, string>;
  flags?: string[];
}

export function env(name: string): string {
  return `%{ENV:h2_${name}}`;
}

export function rule({
  when = [],
  path = '^',
  target = '-',
  set = {},
  flags = [],
}: Rule): string[] {
  const all = [...Object.entries(set).map(([name, value]) => `E=h2_${name}:${value}`), ...flags];
  return [
    ...when.map(([text, pattern]) => `RewriteCond ${text} ${pattern}`),
    `RewriteRule ${path} ${target} [${all.join(',')}]`,
  ];
}

/** Applies only the first rule that matches. */
export function firstOf(rules: Rule[]): Lines {
  return rules.map((one, index) => {
    const others = rules.length - index - 1;
    return rule(others > 0 ? { ...one, flags: [...(one.flags ?? []), `S=${others}`] } : one);
  });
}

/** Skips `body` if all conditions hold. */
export function unless(when: Condition[], ...body: Lines[]): Lines {
  const count = flatten(body).filter((line) => line.startsWith('RewriteRule')).length;
  return count > 0 && [rule({ when, flags: [`S=${count}`] }), body];
}

/** A flag can hold no comma or space, so such a name is captured from a condition. */
export function settingName(variable: string, name: string, one: Rule): Rule {
  if (/^[\w./-]+$/.test(name)) return { ...one, set: { [variable]: name } };
  const when: Condition[] = [...(one.when ?? []), [`/${rewriteText(name)}/`, '^/(.*)/']];
  return { ...one, when, set: { [variable]: '%1' } };
}
