import { PROXY_HEADER } from '../../manifest/hints';
import { MEDIA_TYPES, UNKNOWN_TYPE } from '../../manifest/media-types';
import { decodeSegment } from '../../manifest/route-path';
import { extensionsByType, TEXT_TYPES } from '../web-server/files';
import { flatten, section, type Lines } from '../web-server/lines';
import { within } from '../web-server/patterns';
import { headersOf, ownHeaders } from './headers';
import { conditionsFor, type NginxMap } from './map';
import { REFUSED } from './maps/request';
import type { Plan } from './plan';
import { block, literal, quote, when } from './syntax';

const NOT_FOUND = 'set $h2_error no-store; return 404;';
// An internal redirect runs the access checks again, and `auth_request` would ask twice.
const CHECKED = 'satisfy any; allow all;  # The first location has checked access.';

/**
 * A request passes the team's access checks in the first location, is decided in `@find`, and is
 * sent from one of two more. So no header of a file is set while a login redirect can still follow.
 */
export function locations(plan: Plan, maps: NginxMap[]): Lines {
  const mapsByName = new Map(maps.map((map) => [map.name, map]));
  const steps: Steps = (...lines) => {
    if (plan.hasMaps) return lines;
    const done = new Set<string>();
    return flatten(lines).map((line) => [conditionsFor(line, mapsByName, done), line]);
  };
  return [
    plan.proxies.map(({ path, origin }) => [
      '',
      block(`location ~ "^${within(path)}"`, steps(proxyTo(origin))),
    ]),
    entrance(plan),
    plan.app ? findListed(plan, steps) : findPage(plan, steps),
    senders(plan),
  ];
}

/** Lines that use maps, each after the conditions that stand in for them where there are none. */
type Steps = (...lines: Lines[]) => Lines;

function entrance(plan: Plan): Lines {
  const { site, listener, app } = plan;
  // A site under a base leaves `location /` to the block that includes it.
  const folder = !listener && site.mounts.every((mount) => site.holds(mount)) ? site.base : '/';
  const path = decodeSegment(folder);
  return [
    folder !== '/' && [
      '',
      block(
        `location = ${quote(path.slice(0, -1))}`,
        'absolute_redirect off;',
        `return 308 "${literal(folder)}$is_args$args";`,
      ),
    ],
    section(
      'Access checks, such as auth_request, run before try_files moves on.',
      block(
        `location ${folder === '/' ? '/' : quote(path)}`,
        ownRoot(plan),
        !app && 'set $h2_root $realpath_root;',
        'try_files "" @h2_find;',
      ),
    ),
  ];
}

function findPage(plan: Plan, steps: Steps): Lines {
  return section(
    'Picks the file that answers. The root is that file, so that its links can be resolved.',
    block(
      'location @h2_find',
      `root "${literal(plan.root)}/$h2_file";`,
      'absolute_redirect off;',
      ownHeaders(plan, headersOf(plan).error),
      steps(
        when('$request_method !~ "^(GET|HEAD)$"', 'set $h2_allow "GET, HEAD"; return 405;'),
        'set $h2_file $h2_name; set $h2_real "";',
        when('-f $document_root', 'set $h2_real "$h2_root>$realpath_root";'),
        'set $h2_found $h2_kind;',
        'set $h2_page $h2_shown;',
        when('-f $h2_root/$h2_moved', 'return 301 $h2_target$is_args$args;'),
        'set $h2_file $h2_answer;',
        when('!-f $document_root', NOT_FOUND),
        hint(plan),
        send(plan, '$h2_root'),
      ),
    ),
  );
}

function findListed(plan: Plan, steps: Steps): Lines {
  const { page, error } = headersOf(plan);
  const { relays103 } = plan.can;
  return [
    section(
      "Sends the build's files from disk, and all else to the app.",
      block(
        'location @h2_find',
        CHECKED,
        ownRoot(plan),
        ownHeaders(plan, page, error),
        steps(
          'set $h2_file $h2_name;',
          when(`$h2_file = ${REFUSED}`, NOT_FOUND),
          when('-f $document_root/$h2_listed', 'rewrite ^ /.h2_send/listed last;'),
          hint(plan),
          proxyTo(plan.app!),
          pushes(plan),
          !plan.hasMaps && comment(page),
        ),
        `proxy_set_header ${PROXY_HEADER.name} "${PROXY_HEADER[relays103 ? 'takes103' : 'takesNo103']}";`,
        relays103 && `early_hints $http2${plan.http3 === 'off' ? '' : '$http3'};`,
      ),
    ),
    block(
      'location = /.h2_send/listed',
      'internal;',
      ownRoot(plan),
      steps(send(plan, '$document_root')),
    ),
  ];
}

function hint({ pushSlots }: Plan): Lines {
  return ['set $h2_hinted $h2_hint;', pushSlots > 0 && 'set $h2_queue $h2_pushes;'];
}

function send(plan: Plan, root: string): Lines {
  const { page, file } = headersOf(plan);
  return [
    'set $h2_traits $h2_asset;',
    'set $h2_sent $h2_file; set $h2_coding "";',
    when(`-f ${root}/$h2_copy`, 'set $h2_file $h2_copy; set $h2_coding $h2_best;'),
    !plan.hasMaps && comment([file, '$h2_expires $h2_charset', !plan.app && [page, pushes(plan)]]),
    'rewrite ^ /.h2_send/$h2_way last;',
  ];
}

/** Names the variables that later directives use, so that their conditions come before it. */
function comment(directives: Lines): string {
  return `# Now set: ${flatten(directives)
    .join(' ')
    .match(/\$h2_\w+/g)!
    .join(' ')}`;
}

function senders(plan: Plan): Lines {
  const { hasMaps, app, trustsFiles } = plan;
  const { page, file, error } = headersOf(plan);
  const types = extensionsByType(hasMaps ? [] : MEDIA_TYPES.keys()).map(
    ([type, extensions]) => `${type} ${extensions.join(' ')};`,
  );
  const notHtml = (all: string[]): string[] => all.filter((type) => type !== 'text/html');
  const known = hasMaps ? TEXT_TYPES : [...new Set(MEDIA_TYPES.values())];
  const rewrite = 'rewrite ^ /$h2_file break;';
  return [
    '',
    block(
      'location ^~ /.h2_send/',
      'internal;',
      CHECKED,
      ownRoot(plan),
      ownHeaders(plan, page, file, error),
      'expires $h2_expires;',
      'gzip_proxied any; gzip_vary off;',
      `default_type ${hasMaps ? '""' : UNKNOWN_TYPE};`,
      !app && pushes(plan),
      section(
        'Compressed by the build.',
        block(
          'location = /.h2_send/compressed',
          `types {} ${hasMaps ? '' : 'default_type ""; '}gzip off; gzip_static on;`,
          rewrite,
        ),
      ),
      section(
        'Read afresh, as it may have been edited since.',
        block(
          'location /.h2_send/plain',
          block('types', inRows(types, 4)),
          // A variable can name only a charset that some other directive has named.
          'source_charset utf-8; charset $h2_charset;',
          `charset_types ${notHtml(known)
            .filter((type) => type.startsWith('text/'))
            .join(' ')};`,
          'gzip on; gzip_comp_level 6;',
          `gzip_types ${notHtml(TEXT_TYPES).join(' ')};`,
          !trustsFiles &&
            'etag off; if_modified_since off;  # A changed file can keep its size and date.',
          rewrite,
          block('location = /.h2_send/plain_range', 'gzip off; max_ranges 1;', rewrite),
        ),
      ),
    ),
  ];
}

function pushes({ pushSlots }: Plan): Lines {
  const directives = Array.from({ length: pushSlots }, (_, at) => `http2_push $h2_push${at + 1};`);
  return inRows(directives, 4);
}

function proxyTo(origin: string): Lines {
  return [
    `proxy_pass ${origin};`,
    'proxy_http_version 1.1;',
    'proxy_set_header Host $h2_host;',
    'proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;',
    'proxy_set_header X-Forwarded-Proto $h2_scheme;',
    'proxy_set_header Upgrade $http_upgrade;',
    'proxy_set_header Connection $h2_upgrade;',
  ];
}

/** In the team's block, `root` is the team's. */
function ownRoot({ root, listener }: Plan): Lines {
  return !listener && `root "${literal(root)}";`;
}

function inRows(directives: string[], perRow: number): string[] {
  const rows = Array.from(
    { length: Math.ceil(directives.length / perRow) },
    (_, row) => row * perRow,
  );
  return rows.map((start) => directives.slice(start, start + perRow).join(' '));
}
