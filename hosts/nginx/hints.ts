import { hintsFor, linkHeader, PUSH_COOKIE, type Hint } from '../../manifest/hints';
import type { Page } from '../../manifest/types';
import type { Plan } from './plan';
import { section, setText, value, when, type Lines } from './syntax';

// NGINX cannot tell whether a client takes pushes. These never do, and so get no cookie.
const REFUSES_PUSH = '(?:Chrome|Firefox|curl)/';

export const DROP_HINTS = 'set $h2split_link ""; set $h2split_pushes "";';

/** Sets a page's Link header, and its pushes as a list of tokens and URLs. */
export function setHints({ site, push }: Plan, page: Page): Lines {
  const hints = hintsFor(site, page);
  const pushes = pushable(hints).map(({ token, url }) => `${token}${url} `);
  return [
    setText('$h2split_link', linkHeader(hints)),
    push && setText('$h2split_pushes', pushes.join('')),
  ];
}

/** `http2_push_preload` skips modules and knows no cookie, so each push has its own directive. */
export function pushDirectives(plan: Plan): Lines {
  return slotsOf(plan).map((slot) => `http2_push $h2split_p${slot};`);
}

/** NGINX stops at ten pushes otherwise. */
export function pushLimit(plan: Plan): Lines {
  const { length } = slotsOf(plan);
  return length > 10 && `http2_max_concurrent_pushes ${length};`;
}

export function choosePushes(plan: Plan): Lines {
  const slots = slotsOf(plan);
  if (slots.length === 0) return undefined;
  const { name, tokenLength, maxLength, attributes } = PUSH_COOKIE;
  const drop = 'set $h2split_pushes "";';
  // ">" is in no URL. What follows it is the cookie, which must not hold the token.
  const isMissing = (slot: number): string =>
    `$h2split_pushes ~ "^(?:[^ >]+ ){${slot}}(?<h2split_token>[^ >]{${tokenLength}})(?<h2split_p${slot}>[^ >]+) (?![^>]*>.*\\k<h2split_token>)"`;

  return section(
    plan.cookie
      ? 'Push each file that the cookie does not list, and add it there.'
      : 'Push each file.',
    'set $h2split_test "$request_method $http2";',
    when('$h2split_test !~ "^GET h2"', drop),
    when(`$http_user_agent ~ "${REFUSES_PUSH}"`, drop),
    'set $h2split_held ""; set $h2split_new "";',
    plan.cookie && when(`$cookie_${name} ~ "^(?<h2split_held>[\\w-]{0,${maxLength}})"`),
    'set $h2split_pushes "$h2split_pushes>$h2split_held";',
    slots.map((slot) => when(isMissing(slot), 'set $h2split_new "$h2split_new$h2split_token";')),
    plan.cookie && [
      'set $h2split_test "";',
      when('$h2split_new', 'set $h2split_test "$h2split_new$h2split_held";'),
      when(
        `$h2split_test ~ "^(?<h2split_held>.{1,${maxLength}})"`,
        `set $h2split_cookie "${name}=\${h2split_held}${value(attributes(plan.site.base)).slice(1)};`,
      ),
      'set $h2split_test "$https $h2split_cookie";',
      when('$h2split_test ~ "^on ."', 'set $h2split_cookie "$h2split_cookie; Secure";'),
    ],
  );
}

function pushable(hints: Hint[]): Hint[] {
  return hints.filter(({ token }) => token);
}

function slotsOf({ site, push }: Plan): number[] {
  const { routes, fallback } = site.manifest;
  const pages = push ? [...routes, ...(fallback ? [fallback] : [])] : [];
  const most = pages.reduce(
    (most, page) => Math.max(most, pushable(hintsFor(site, page)).length),
    0,
  );
  return [...Array(most).keys()];
}
