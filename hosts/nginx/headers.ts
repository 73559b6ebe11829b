import { flatten, section, type Lines } from '../web-server/lines';
import type { Plan } from './plan';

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
        ? 'These are empty for other servers. Put your own add_header lines at this level too:\none in the server block below would displace these, and its scripts would be unreadable.'
        : 'These are empty for other locations. NGINX drops the add_header lines of http in a block\nthat has any of its own, so repeat those in this one.',
      Object.values(headersOf(plan)),
    )
  );
}
