// The steps of server/responder.ts, as the directives of a `route`, which run in their order.
import { PROXY_HEADER } from '../../manifest/hints';
import { checkHeaders } from '../web-server/deployment';
import { section, type Lines } from '../web-server/lines';
import { privatePaths, within } from '../web-server/patterns';
import type { Plan } from '../web-server/plan';
import { block, quote, token } from './syntax';

// `HIDDEN_PATH`, turned round for want of a lookahead. Caddy's file matcher drops a backslash.
const IS_PUBLIC = ['path_regexp ^(?:/\\.well-known|/[^/.][^/]*)*/?\\z', 'not path_regexp \\x5c\\.'];
const NO_STORE = 'header Cache-Control no-store';
const NOT_FOUND = [NO_STORE, 'error 404'];
const WANTS_PAGE = 'vars {h2_for} navigation page';

// Caddy 2.6 also tries a pattern on the variable's name and on "<nil>", so none is a bare dot.
const HAS_ROUTE = 'vars_regexp h2_page ^[anx]';

/** Runs `body` for a request that meets all `conditions`. Of two `vars`, one would be enough. */
function when(name: string, conditions: Lines[], ...body: Lines[]): Lines {
  return [block(`@${name}`, conditions), block(`route @${name}`, body)];
}

export function steps(plan: Plan): Lines {
  return [
    teamHeaders(plan),
    plan.proxies.map(({ path, origin }, index) => [
      `@proxied${index + 1} path_regexp ${token(`^${within(path)}`)}`,
      block(`reverse_proxy @proxied${index + 1} ${origin}`, forwarding(plan)),
    ]),
    section(
      'The path without "." and "..".',
      '@path path_regexp clean (?s).*',
      'vars @path h2_clean {re.clean.0}',
    ),
    when('private', [`path_regexp ${token(privatePaths(plan.site).join('|'))}`], NOT_FOUND),
    plan.app ? listedFileOrApp(plan) : [pageOrFile(), hint(), send(plan)],
  ];
}

function teamHeaders({ headers }: Plan): Lines {
  checkHeaders(headers, 'Caddy', /\{\$|[`\\]/);
  // Caddy looks for escapes only in a text that could hold a placeholder.
  const text = (value: string): string =>
    value.includes('{') ? value.replace(/[{}]/g, '\\$&') : value;
  return headers.map(([name, value]) => `header ${name} ${token(text(value))}`);
}

function pageOrFile(): Lines {
  const noFile = 'not vars_regexp h2_file ^/';
  const shown = [`@shown ${WANTS_PAGE}`, 'vars @shown h2_hinted {vars.h2_page}'];
  const same = (placeholder: string): string => `vars h2_file ${placeholder}`;
  return [
    when(
      'other_method',
      ['not method GET HEAD'],
      NO_STORE,
      'header Allow "GET, HEAD"',
      'error 405',
    ),
    when('hidden', [block('not', IS_PUBLIC)], NOT_FOUND),
    section(
      "The file itself; else the route's document; else a folder's index; else the fallback.",
      'vars h2_file ""',
      when('file', ['file {h2_name}'], 'vars h2_file {h2_name}'),
      when(
        'page',
        ['vars_regexp h2_file ^\\z|\\.html?\\z'],
        'vars h2_page {h2_page}',
        when('own_document', [HAS_ROUTE, same('{h2_doc}')], shown),
        when(
          'index',
          [noFile, `not ${HAS_ROUTE}`, 'not vars {h2_for} subresource', 'file {h2_index}'],
          'vars h2_file {h2_index}',
        ),
        when('document', [noFile, 'file {h2_doc}'], 'vars h2_file {h2_doc}', shown),
        when(
          'folder',
          [same('{h2_index}'), 'not path_regexp /\\z'],
          'redir * {h2_slash}{h2_query} 301',
        ),
        when(
          'missing',
          [noFile],
          'vars h2_moved {h2_moved}',
          '@moved vars_regexp h2_moved ^/',
          'redir @moved {h2_moved}{h2_query} 301',
          NOT_FOUND,
        ),
      ),
    ),
  ];
}

function listedFileOrApp(plan: Plan): Lines {
  return [
    when(
      'readable',
      ['method GET HEAD', IS_PUBLIC],
      'vars h2_file {h2_name}',
      'vars h2_traits {h2_traits}',
      when('listed', ['vars_regexp h2_traits listed', 'file {h2_name}'], send(plan)),
      `@shown ${WANTS_PAGE}`,
      'vars @shown h2_hinted {h2_page}',
      hint(),
    ),
    block(
      `reverse_proxy ${plan.app}`,
      forwarding(plan),
      `header_up ${PROXY_HEADER.name} ${PROXY_HEADER.takesNo103}`,
      '# A policy that asks for a nonce blocks a preload that has none.',
      '@nonce header Content-Security-Policy *nonce-*',
      block('handle_response @nonce', 'header Link ""', 'copy_response_headers', 'copy_response'),
    ),
  ];
}

/** Behind a balancer, the visitor's scheme is the one that it passes on. */
function forwarding({ isSecure }: Plan): Lines {
  return !isSecure && 'trusted_proxies private_ranges';
}

function hint(): Lines {
  return section(
    'An HTTP/1.1 client may take a 103 for the answer. Chromium would fetch its data twice.',
    when(
      'hinted',
      ['vars_regexp h2_hinted ^[anxf]'],
      'vars h2_link {h2_link}',
      when(
        'has_files',
        ['vars_regexp h2_link rel='],
        'header Link {vars.h2_link}',
        block('@takes_103', 'method GET', 'vars {http.request.proto} HTTP/2.0 HTTP/3.0'),
        'respond @takes_103 103',
      ),
      'vars h2_data {h2_data}',
      '@has_data vars_regexp h2_data rel=',
      'header @has_data +Link {vars.h2_data}',
    ),
  );
}

function send({ root, trustsFiles, app }: Plan): Lines {
  return section(
    'The root becomes the file itself, as a rewrite would decode its name once more.',
    `root * ${quote(root, '{vars.h2_file}')}`,
    'rewrite * /',
    !app && 'vars h2_traits {h2_traits}',
    'header Cache-Control {h2_cache}',
    'header Content-Type {h2_type}',
    '@cdn vars_regexp h2_traits cdn',
    'header @cdn Access-Control-Allow-Origin *',
    '@whole not header Range *',
    'encode @whole zstd gzip',
    block('@copies', 'vars_regexp h2_traits copies', 'not header Range *'),
    block('file_server @copies', 'precompressed br gzip', 'disable_canonical_uris'),
    !trustsFiles && [
      '# A changed file can keep its size and date.',
      'request_header -If-None-Match',
      'request_header -If-Modified-Since',
    ],
    block('file_server', 'disable_canonical_uris'),
  );
}
