import type { Site } from '../../manifest/site';
import { userError } from '../../manifest/user-error';
import type { HostFile } from '../host-file';
import {
  checkHostNames,
  httpsPortOf,
  type Address,
  type Deployment,
  type Listener,
} from '../web-server/deployment';
import { textOf, type Lines } from '../web-server/lines';
import { messages } from '../web-server/messages';
import { pageTable } from '../web-server/pages';
import type { Plan } from '../web-server/plan';
import { maps } from './maps';
import { steps } from './steps';
import { block, quote, UNWRITABLE } from './syntax';

/** It has no block of global options, so that another Caddyfile can import it. */
export function caddyConfig(
  site: Site,
  deployment: Deployment,
  listener: Listener,
  forbiddenLinks: string[],
): HostFile {
  const { tls, addresses, redirectFrom, names } = listener;
  checkHostNames(names, 'Caddy');
  const unwritable = { server: 'Caddy', pattern: UNWRITABLE };
  const table = pageTable(site, { withFallback: !deployment.app, unwritable });
  const plan: Plan = { ...deployment, site, table, forbiddenLinks, isSecure: tls !== undefined };

  const text = textOf(
    '# Made by h2split for Caddy 2.6 or later. Make it again after each build.',
    tls &&
      redirectFrom.length === 0 &&
      '# Caddy also opens port 80, unless the global options say "auto_https disable_redirects".',
    redirectFrom.length > 0 &&
      siteBlock(
        'http',
        redirectFrom,
        names,
        `redir https://{host}${httpsPortOf(listener)}{uri} 308`,
      ),
    siteBlock(
      tls ? 'https' : 'http',
      addresses,
      names,
      tls && `tls ${quote(tls.cert)} ${quote(tls.key)}`,
      `root * ${quote(plan.root)}`,
      '',
      block('route', steps(plan)),
      maps(plan),
    ),
  );
  return { text, warnings: table.warnings };
}

function siteBlock(scheme: string, addresses: Address[], names: string[], ...body: Lines[]): Lines {
  const hostOf = ({ host = '[::]' }: Address): string => host;
  const hosts = new Set(addresses.map(hostOf));
  const ports = new Set(addresses.map(({ port }) => port));
  const pairs = new Set(addresses.map((address) => `${hostOf(address)} ${address.port}`));
  if (pairs.size < hosts.size * ports.size) throw userError(messages.unevenAddresses);

  const urls = (names.length > 0 ? names : ['']).flatMap((name) =>
    [...ports].map((port) => `${scheme}://${name}:${port}`),
  );
  const bind = !hosts.has('[::]') && `bind ${[...hosts].join(' ')}`;
  return ['', block(urls.join(', '), bind, body)];
}
