import { userError } from '../../manifest/user-error';
import { checkHeaders } from '../web-server/deployment';
import { flatten, section, type Lines } from '../web-server/lines';
import { messages } from '../web-server/messages';
import type { Plan } from './plan';
import { literal, MAX_TOKEN_BYTES } from './syntax';

/** NGINX sends no header whose value is empty. */
export function headersOf({
  pushSlots,
  cookie,
  http3,
  hasMaps,
}: Plan): Record<'page' | 'file' | 'error', Lines> {
  return {
    page: [
      'add_header Link $h2_link;',
      pushSlots > 0 && cookie && 'add_header Set-Cookie $h2_cookie;',
      http3 !== 'off' && 'add_header Alt-Svc $h2_http3;',
    ],
    file: [
      'add_header Cache-Control $h2_cache;',
      'add_header Content-Type $h2_type;',
      'add_header Content-Encoding $h2_coding;',
      'add_header Vary $h2_vary;',
      'add_header Use-As-Dictionary $h2_match;',
      'add_header Access-Control-Allow-Origin $h2_cors;',
    ],
    error: [
      `add_header Cache-Control $h2_${hasMaps ? 'failure' : 'error'} always;`,
      'add_header Allow $h2_allow always;',
    ],
  };
}

export function headerVariables(plan: Plan): string[] {
  return flatten(Object.values(headersOf(plan))).map((line) => /\$h2_(\w+)/.exec(line)![1]!);
}

/** For a location of ours, where NGINX can add them to the team's. */
export function ownHeaders({ can }: Plan, ...headers: Lines[]): Lines {
  return can.mergesHeaders && ['add_header_inherit merge;', headers];
}

/** Where it cannot, they stand beside the team's: in `http`, or in the block that includes them. */
export function sharedHeaders(plan: Plan): Lines {
  return (
    !plan.can.mergesHeaders &&
    section(
      plan.listener
        ? 'These are empty for other servers. Add headers for this site with --header, or for all here.\nAn add_header in the server block would displace these, and its scripts would be unreadable.'
        : 'These are empty for other locations. NGINX drops the add_header lines of http in a block\nthat has any of its own, so repeat those in this one.',
      Object.values(headersOf(plan)),
    )
  );
}

/** The lines for `--header`, at each level. None displaces what the site inherits from `http`. */
export function teamHeaders({ headers, can }: Plan): { http?: Lines; server?: Lines } {
  if (headers.length === 0) return {};
  // It would be taken for one of our names.
  checkHeaders(headers, 'NGINX', /(?:[@<{]|\/\.)h2_/);
  const written = headers.map(([name, value]) => {
    if (literal(value).length > MAX_TOKEN_BYTES) throw userError(messages.longHeader(name));
    return [name, `"${literal(value)}"`];
  });
  if (can.mergesHeaders) {
    const lines = written.map(([name, value]) => `add_header ${name} ${value} always;`);
    return { server: ['add_header_inherit merge;', lines] };
  }
  return {
    http: [
      'map "" $h2_here { default ""; }',
      written.map(([name, value], index) => {
        const variable = `$h2_header${index + 1}`;
        return `add_header ${name} ${variable} always; map $h2_here ${variable} { "~." ${value}; }`;
      }),
    ],
    server: 'set $h2_here 1;',
  };
}
