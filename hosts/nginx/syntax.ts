import { flatten, indent, type Lines } from '../web-server/lines';

/** NGINX reads a parameter into a buffer of 4 KB. */
export const MAX_TOKEN_BYTES = 4090;

/** NGINX has no escape for `$` in a value, but `geo` takes its values as plain text. */
export const DOLLAR = '${h2split_dollar}';
export const DOLLAR_DEFINITION = 'geo $h2split_dollar { default "$"; }';

export function block(head: string, ...body: Lines[]): string[] {
  return [`${head} {`, ...indent(body), '}'];
}

export function when(condition: string, ...body: Lines[]): string {
  return `if (${condition}) { ${[...flatten(body), '}'].join(' ')}`;
}

/** Text for the inside of quotes, in a directive that would expand a variable in it. */
export function literal(text: string): string {
  return escape(text).replaceAll('$', () => DOLLAR);
}

/** Quotes text for a directive that knows no variables. */
export function quote(text: string): string {
  return `"${escape(text)}"`;
}

function escape(text: string): string {
  return text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

/** The source writes `$h2_file`. Variables are global to an NGINX, so each site has its own. */
export function inNamespace(text: string, site: string, only?: string[]): string {
  return text.replace(/(?<=[$@<{]|\/\.)h2_([a-z\d]+)/g, (whole, name: string) =>
    !only || only.includes(name) ? `h2_${site}_${name}` : whole,
  );
}
