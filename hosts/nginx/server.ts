import { httpsPortOf, type Address, type Listener } from '../web-server/deployment';
import { section, type Lines } from '../web-server/lines';
import type { Plan } from './plan';
import { block, literal, quote } from './syntax';

/** The site's `server` block around `body`, after the one that redirects to it. */
export function serverBlocks(plan: Plan, listener: Listener, body: Lines): Lines {
  const { names, redirectFrom } = listener;
  const serverName = names.length > 0 && `server_name ${names.map(quote).join(' ')};`;
  return [
    redirectFrom.length > 0 &&
      section(
        'HTTP leads to HTTPS.',
        block(
          'server',
          redirectFrom.map((address) => `listen ${written(address)};`).join(' '),
          serverName,
          `return 308 https://$host${httpsPortOf(listener)}$request_uri;`,
        ),
      ),
    '',
    block('server', listen(plan, listener), serverName, `root "${literal(plan.root)}";`, body),
  ];
}

function listen({ can, http3 }: Plan, { addresses, tls }: Listener): Lines {
  const each = (parameters: string): string =>
    addresses.map((address) => `listen ${written(address)}${parameters};`).join(' ');
  if (!tls) return each('');
  return [
    can.push ? each(' ssl http2') : `${each(' ssl')} http2 on;`,
    http3 === 'on' && `${each(' quic reuseport')}  # For a second site here, use --http3 shared.`,
    http3 === 'shared' && each(' quic'),
    http3 !== 'off' && `set $h2_http3 'h3=":$server_port"; ma=86400';`,
    `ssl_certificate "${literal(tls.cert)}";`,
    `ssl_certificate_key "${literal(tls.key)}";`,
    'ssl_protocols TLSv1.2 TLSv1.3;',
  ];
}

function written({ host, port }: Address): string {
  return host ? `${host}:${port}` : `${port}`;
}
