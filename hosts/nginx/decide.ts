import { PROXY_HEADER } from '../../manifest/hints';
import { ACCEPTS_PAGE, NAMES_FILE, NAVIGATION_DESTINATION } from '../../manifest/navigation';
import { decodeSegment } from '../../manifest/route-path';
import { routeRules } from '../../manifest/route-rules';
import { HIDDEN_PATH, type Site } from '../../manifest/site';
import type { Page } from '../../manifest/types';
import { userError } from '../../manifest/user-error';
import { messages } from '../messages';
import { choosePushes, DROP_HINTS, pushDirectives, setHints } from './hints';
import { SEND, type Plan } from './plan';
import {
  isOneOf,
  literalPattern,
  MAX_TOKEN_BYTES,
  section,
  setText,
  when,
  type Lines,
} from './syntax';

const UTF_8 =
  '^(?:[\\x00-\\x7f]++|[\\xc2-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf4][\\x80-\\xbf]{3})*+\\z';
const IS_OTHER_METHOD = '$request_method !~ "^(?:GET|HEAD)\\z"';
const FILE_EXISTS = '-f "$document_root/$h2split_file"';
const NOT_FOUND = 'return 404;';

/** The steps of server/responder.ts for a whole site. Every `if` only sets or leaves. */
export function staticSteps(plan: Plan): Lines {
  const { site } = plan;
  const { fallback } = site.manifest;
  return [
    'set $h2split_error no-store;',
    when(IS_OTHER_METHOD, 'set $h2split_allow "GET, HEAD";', 'return 405;'),
    when(`$uri !~ "${UTF_8}"`, 'return 400;'),
    when(`$uri ~ ${pattern(HIDDEN_PATH)}`, NOT_FOUND),
    findName(site),
    'set $h2split_found "";',
    when(FILE_EXISTS, 'set $h2split_found "/$h2split_file";'),
    when('$h2split_found ~ "(?<!\\.html|\\.htm)(?<=.)\\z"', SEND),
    findRoute(plan),
    section(
      'A file answers for itself. It keeps the hints only if it is the document of the route.',
      'set $h2split_test "/$h2split_document";',
      when('$h2split_found = $h2split_test', 'set $h2split_found "";'),
      when('$h2split_found', DROP_HINTS, SEND),
    ),
    section(
      "With no route, a page is a folder's index, or else the fallback.",
      'set $h2split_test "$h2split_route $h2split_for $uri";',
      when('$h2split_test ~ "^ subresource"', NOT_FOUND),
      when(`$h2split_test ~* "(?s)^ .*${source(NAMES_FILE)}"`, NOT_FOUND),
      'set $h2split_index "";',
      site.mounts
        .toReversed()
        .map((mount) =>
          when(
            `$h2split_test ~ "(?s)^ \\w+ ${literalPattern(mount.slice(0, -1))}(?<h2split_file>(?:/.*[^/])?)/?\\z"`,
            'set $h2split_index "$h2split_file/index.html";',
          ),
        ),
      when('!-f "$document_root$h2split_index"', 'set $h2split_index "";'),
      when('$h2split_index ~ "(?s)^/(?<h2split_file>.+)"', SEND),
      fallback &&
        when(
          `$h2split_test ~* "^ (?:navigation|page) ${literalPattern(decodeSegment(site.base).slice(0, -1))}(?:/|\\z)"`,
          setDocument(fallback),
          setHints(plan, fallback),
        ),
      'set $h2split_file $h2split_document;',
      when(`!${FILE_EXISTS}`, DROP_HINTS, NOT_FOUND),
    ),
    choosePushes(plan),
    SEND,
  ];
}

/** The steps of the middleware: the listed files from disk, and the rest from the app. */
export function proxySteps(plan: Plan): Lines {
  const { site, proxy, relays103 } = plan;
  const resources = Object.keys(site.manifest.assets).filter(
    (name) => site.isResource(name) && !HIDDEN_PATH.test(`/${name}`),
  );
  return [
    `proxy_pass ${proxy};`,
    'proxy_http_version 1.1;',
    'proxy_set_header Host $h2split_host;',
    'proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;',
    'proxy_set_header X-Forwarded-Proto $scheme;',
    'proxy_set_header Upgrade $http_upgrade;',
    'proxy_set_header Connection $h2split_connection;',
    `proxy_set_header ${PROXY_HEADER.name} "${PROXY_HEADER[relays103 ? 'takes103' : 'takesNo103']}";`,
    relays103 && 'early_hints $http2;',
    pushDirectives(plan),
    '',
    'set $h2split_host $host; set $h2split_connection "";',
    when('$http_host', 'set $h2split_host $http_host;'),
    when('$http_upgrade', 'set $h2split_connection upgrade;'),
    when(IS_OTHER_METHOD, 'break;'),
    when(`$uri ~ ${pattern(HIDDEN_PATH)}`, 'break;'),
    findName(site),
    when(`!${FILE_EXISTS}`, 'set $h2split_file "";'),
    isOneOf('$h2split_file', resources).map((isListed) => when(isListed, SEND)),
    findRoute(plan),
    choosePushes(plan),
  ];
}

function findName({ mounts, shadowedFiles, privateFiles }: Site): Lines {
  return section(
    'The file that the URL names, if any.',
    'set $h2split_file "";',
    mounts
      .toReversed()
      .map((mount) => when(`$uri ~ "(?s)^${literalPattern(mount)}(?<h2split_file>.*)"`)),
    [...shadowedFiles].map(([path, name]) =>
      when(`$uri ~ "^${literalPattern(path)}\\z"`, setText('$h2split_file', name)),
    ),
    isOneOf('$h2split_file', [...privateFiles], '~*').map((isPrivate) =>
      when(isPrivate, NOT_FOUND),
    ),
  );
}

function findRoute(plan: Plan): Lines {
  const { site } = plan;
  const rules = routeRules(site.routes, site.prefix).map(({ source, route }) => {
    const regex = source.replace(/\$$/, '\\z');
    if (Buffer.byteLength(regex) > MAX_TOKEN_BYTES)
      throw userError(messages.routeTooLong(route.path));
    return when(
      `$h2split_path ~* "${regex}"`,
      `set $h2split_path ""; set $h2split_route ${site.fileLikeAccess(route)};`,
      !plan.proxy && setDocument(route),
      setHints(plan, route),
    );
  });
  const dropRoute = ['set $h2split_route ""; set $h2split_document "";', DROP_HINTS];

  return [
    section(
      'What the request is for.',
      'set $h2split_for data;',
      when(`$http_accept ~ ${pattern(ACCEPTS_PAGE)}`, 'set $h2split_for page;'),
      when('$http_sec_fetch_dest', 'set $h2split_for subresource;'),
      when('$http_sec_fetch_dest = empty', 'set $h2split_for data;'),
      when(
        `$http_sec_fetch_dest ~ ${pattern(NAVIGATION_DESTINATION)}`,
        'set $h2split_for navigation;',
      ),
      'set $h2split_test "$http_sec_fetch_dest $http_sec_fetch_mode";',
      when('$h2split_test = "empty navigate"', 'set $h2split_for navigation;'),
    ),
    section(
      'The routes, most specific first. A match empties the path, so that no later one matches.',
      'set $h2split_path $uri;',
      dropRoute,
      when('$request_uri ~* "^(?<h2split_path>[^?]*%2[5f][^?]*)"'),
      when('$h2split_for = subresource', 'set $h2split_path "";'),
      rules,
    ),
    section(
      'A URL that ends like a file name is a page only where the route allows it.',
      'set $h2split_test "$h2split_route $h2split_for $uri";',
      when(
        `$h2split_test ~* "(?s)^(?!anyone|navigation navigation).*${source(NAMES_FILE)}"`,
        dropRoute,
      ),
      when('$h2split_for = data', DROP_HINTS),
    ),
  ];
}

function setDocument({ document }: Page): Lines {
  const isServable = document !== undefined && !HIDDEN_PATH.test(`/${document}`);
  return isServable && setText('$h2split_document', document);
}

/** To NGINX, `$` also matches before a final line feed. */
function source(regex: RegExp): string {
  return regex.source.replace(/\$$/, '\\z').replaceAll('\\/', '/');
}

function pattern(regex: RegExp): string {
  return `"${source(regex)}"`;
}
