// What a page hints: the steps of server/hinter.ts. `$h2_hinted` is empty for any other response.
import { PUSH_COOKIE, type Hint } from '../../../manifest/hints';
import { blocksHints } from '../../web-server/nonce-policy';
import { FALLBACK, MAX_DATA_PATH, type HostPage } from '../../web-server/pages';
import { anyOfMany, groupBy } from '../../web-server/patterns';
import type { NginxMap, Row } from '../map';
import type { Plan } from '../plan';
import { inNamespace, literal, MAX_TOKEN_BYTES } from '../syntax';

// NGINX cannot tell whether a client takes pushes. These never do, and so get no cookie.
const REFUSES_PUSH = '(?:Chrome|Firefox|curl)/';
const NONCE = '\\x27nonce-([\\w+/=-]+)\\x27';

export function linkMaps(plan: Plan): NginxMap[] {
  const { app, table, hasMaps } = plan;
  const wantsPage = '(?:navigation|page)>';
  return [
    {
      name: 'hint',
      about: 'The page to hint, if this request shows it.',
      ...(app
        ? { key: '$request_method>$h2_for>', rows: [[`^(?:GET|HEAD)>${wantsPage}`, '$h2_pick']] }
        : {
            key: '$h2_for>$h2_found>$h2_page>$h2_file>$h2_doc',
            rows: [[`(?s)^${wantsPage}(?:\\w*>\\w\\d+|>${FALLBACK})>(.+)>\\1\\z`, '$h2_page']],
          }),
    },
    {
      name: 'files',
      about: "Each page's origins and files.",
      key: '$h2_hinted',
      rows: rowsByPage(plan, (page) =>
        fitting(
          plan,
          page.hints.map((hint) => linkOf(plan, hint)),
          ', ',
        ),
      ),
    },
    {
      name: 'data',
      about: "Each page's data. A parameter is taken only if the URL has it safely encoded.",
      key: '$h2_hinted>$request_uri',
      rows: table.pages.flatMap(dataRows),
    },
    {
      name: 'nonce',
      about: 'A policy that asks for a nonce blocks a preload that has none.',
      key: '$sent_http_content_security_policy',
      rows: [app ? [NONCE, '; nonce=\\"$1\\"'] : [`(?i)${blocksHints(plan.site)}`, 'needed']],
    },
    {
      name: 'links',
      about: 'No hints for a redirect, or for a policy that would block them.',
      key: hasMaps ? `$status>${app ? '' : '$h2_nonce'}` : '',
      rows: [['^30[^4]|>.', '']],
      otherwise: '$h2_files$h2_data',
    },
    { name: 'link', about: 'The Link header.', key: '$h2_hinted', rows: [['.', '$h2_links']] },
  ];
}

function linkOf({ app, hasMaps }: Plan, hint: HostPage['hints'][number]): string {
  const takesNonce = app && hasMaps && 'asset' in hint && /script|style/.test(hint.asset.as);
  return literal(hint.link) + (takesNonce ? '${h2_nonce}' : '');
}

function dataRows({ id, hints, data, filledData }: HostPage): (Row | false)[] {
  const comma = hints.length > 0 ? ', ' : '';
  const filled = filledData?.links.map((it) => (typeof it === 'string' ? literal(it) : `$${it}`));
  return [
    !!filled && [
      `^${id}>(?![^?]{${MAX_DATA_PATH}})${filledData!.pattern}`,
      comma + filled.join(''),
    ],
    data.length > 0 && [`^${id}>`, comma + literal(data.join(', '))],
  ];
}

/** `http2_push_preload` skips modules and knows no cookie, so each push has its own directive. */
export function pushMaps(plan: Plan): NginxMap[] {
  const { name, tokenLength, maxLength, attributes } = PUSH_COOKIE;
  const token = `[\\w-]{${tokenLength}}`;
  const cookie = `${name}=$1${literal(attributes(plan.site.base))}`;
  const slots = Array.from({ length: plan.pushSlots }, (_, slot): NginxMap => ({
    name: `push${slot + 1}`,
    about: `File ${slot + 1}, unless the cookie holds its token.`,
    key: '$h2_queue>$h2_held',
    rows: [
      [`^(?:${token}){${slot}}(${token})[^>]*>(?:[^ ]+ ){${slot}}([^ ]+) [^>]*>(?!.*\\1)`, '$2'],
    ],
  }));
  return [
    {
      name: 'pushed',
      about: 'The page, for a client that may take pushes.',
      key: '$request_method>$http2>$http_user_agent',
      rows: [[`^GET>h2c?>(?!.*${REFUSES_PUSH})`, '$h2_hinted']],
    },
    {
      name: 'pushes',
      about: `Each page's tokens for the cookie, and its first ${plan.pushSlots} files.`,
      key: '$h2_pushed',
      rows: rowsByPage(plan, (page) => {
        const files = pushable(page).slice(0, plan.pushSlots);
        const tokens = files.map(({ token }) => token).join('');
        return (
          tokens && fitting(plan, [`${tokens}>`, ...files.map(({ url }) => `${literal(url)} `)], '')
        );
      }),
    },
    {
      name: 'held',
      about: 'What the client was pushed before.',
      key: `$cookie_${name}`,
      rows: [plan.cookie && [`^([\\w-]{1,${maxLength}})`, '$1']],
    },
    ...slots,
    {
      name: 'tokens',
      about: 'The same with these files, if one of them is new.',
      key: '$h2_queue>$h2_held',
      rows: [
        plan.cookie && [
          `^(?=(?:${token})*?(${token})[^>]*>[^>]*>(?!.*\\1))([^>]+)>[^>]*>(.*)`,
          '$2$3',
        ],
      ],
    },
    {
      name: 'cookie',
      about: 'The Set-Cookie header.',
      key: '$h2_tokens>$h2_scheme',
      rows: [
        [`^([\\w-]{1,${maxLength}}+)[^>]*>https`, `${cookie}; Secure`],
        [`^([\\w-]{1,${maxLength}})`, cookie],
      ],
    },
  ];
}

export function pushable({ hints }: HostPage): Hint[] {
  return hints.filter((hint): hint is Hint => 'token' in hint && hint.token !== undefined);
}

function rowsByPage({ table }: Plan, valueOf: (page: HostPage) => string): Row[] {
  return groupBy(table.pages, valueOf).flatMap(([value, pages]) =>
    value ? anyOfMany(pages.map(({ id }) => id)).map((ids): Row => [`^${ids}\\z`, value]) : [],
  );
}

/** Escapes and variables make a value longer than its header. */
function fitting({ name }: Plan, parts: string[], separator: string): string {
  let bytes = 0;
  return parts
    .filter((part) => (bytes += inNamespace(part + separator, name).length) <= MAX_TOKEN_BYTES)
    .join(separator);
}
