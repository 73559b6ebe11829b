import { PROXY_HEADER } from '../../manifest/hints';
import type { Site } from '../../manifest/site';
import { encodePath } from '../../manifest/url-path';
import type { HostFile } from '../host-file';
import {
  checkHostNames,
  httpsPortOf,
  type Address,
  type Deployment,
  type Listener,
} from '../web-server/deployment';
import { section, textOf, type Lines } from '../web-server/lines';
import { pageTable } from '../web-server/pages';
import type { Plan } from '../web-server/plan';
import { fileDirectives, hintDirectives, teamHeaders } from './headers';
import { RAW_URL, rewriteRules } from './rules';
import { container, quote, rule } from './syntax';

export function apacheConfig(
  site: Site,
  deployment: Deployment,
  listener: Listener,
  forbiddenLinks: string[],
): HostFile {
  const { tls, addresses, redirectFrom, names } = listener;
  checkHostNames(names, 'Apache');
  // mod_rewrite takes a question mark for the start of a query.
  const unwritable = { server: 'Apache', pattern: /[\p{Cc}?]/u };
  const table = pageTable(site, { withFallback: !deployment.app, unwritable });
  const plan: Plan = { ...deployment, site, table, forbiddenLinks, isSecure: tls !== undefined };

  const proxies = proxyDirectives(plan);
  const modules = [
    'rewrite headers mime filter deflate',
    tls && 'ssl http2',
    proxies && 'proxy proxy_http',
  ];
  const ports = new Set([...addresses, ...redirectFrom].map(({ port }) => port));
  const text = textOf(
    '# Made by h2split for Apache 2.4.58 or later. Make it again after each build.',
    `# It needs the modules ${modules.filter(Boolean).join(' ')}, and "Listen" for ${[...ports].join(' and ')}.`,
    redirectFrom.length > 0 &&
      virtualHost(
        redirectFrom,
        names,
        'RewriteEngine on',
        rule({
          when: [RAW_URL],
          target: `https://%{SERVER_NAME}${httpsPortOf(listener)}%2`,
          flags: ['R=308', 'NE', 'L'],
        }),
      ),
    virtualHost(
      addresses,
      names,
      tls && [
        'SSLEngine on',
        `SSLCertificateFile ${quote(tls.cert)}`,
        `SSLCertificateKeyFile ${quote(tls.key)}`,
        'Protocols h2 http/1.1',
        'H2EarlyHints on',
        'H2Push off',
      ],
      `DocumentRoot ${quote(plan.root)}`,
      'AllowEncodedSlashes NoDecode',
      container(
        'Directory',
        quote(plan.root),
        'Options FollowSymLinks',
        'AllowOverride None',
        'Require all granted',
      ),
      teamHeaders(plan),
      proxies,
      rewriteRules(plan),
      hintDirectives(plan),
      fileDirectives(plan),
    ),
  );
  return { text, warnings: table.warnings };
}

function virtualHost(addresses: Address[], names: string[], ...body: Lines[]): Lines {
  const written = addresses.map(
    ({ host = '*', port }) => `${host === '[::]' ? '*' : host}:${port}`,
  );
  const name = names.find((it) => !it.includes('*'));
  const aliases = names.filter((it) => it !== name);
  return [
    '',
    container(
      'VirtualHost',
      [...new Set(written)].join(' '),
      name && `ServerName ${name}`,
      aliases.length > 0 && `ServerAlias ${aliases.join(' ')}`,
      body,
    ),
  ];
}

function proxyDirectives({ app, proxies, isSecure }: Plan): Lines {
  const all = [...proxies, ...(app ? [{ path: '/', origin: app }] : [])];
  return (
    all.length > 0 &&
    section(
      'The servers behind this one.',
      all.map(
        ({ path, origin }) =>
          `ProxyPass ${quote(path)} "${origin}${encodePath(path)}" nocanon upgrade=websocket`,
      ),
      all.some(({ origin }) => origin.startsWith('https')) && 'SSLProxyEngine on',
      'ProxyPreserveHost on',
      isSecure
        ? 'RequestHeader set X-Forwarded-Proto https'
        : 'RequestHeader setifempty X-Forwarded-Proto http',
      app && `RequestHeader set ${PROXY_HEADER.name} ${PROXY_HEADER.takesNo103}`,
    )
  );
}
