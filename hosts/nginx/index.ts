import { decodeSegment } from '../../manifest/route-path';
import type { Site } from '../../manifest/site';
import { userError } from '../../manifest/user-error';
import type { HostFile } from '../host-file';
import { messages } from '../messages';
import { proxySteps, staticSteps } from './decide';
import { pushLimit } from './hints';
import type { Plan } from './plan';
import { rootDirectives, sendLocations } from './send';
import {
  block,
  DOLLAR,
  DOLLAR_DEFINITION,
  flatten,
  quote,
  section,
  value,
  type Lines,
} from './syntax';
import { abilitiesOf } from './version';

export interface NginxOptions {
  /** The output folder, as NGINX will see it. */
  root: string;
  version: string;
  proxy?: string;
  push: boolean;
  cookie: boolean;
  /** Absent for the form that is included in the team's own `server` block. */
  server?: ServerBlock;
}

export interface ServerBlock {
  listen: string;
  names: string[];
  tls?: { cert: string; key: string };
}

/** Each header is sent when its variable is not empty; `always` extends that to errors. */
const HEADERS: [name: string, variable: string, always?: 'always'][] = [
  ['Link', '$h2split_link'],
  ['Set-Cookie', '$h2split_cookie'],
  ['Cache-Control', '$h2split_cache'],
  ['Cache-Control', '$h2split_error', 'always'],
  ['Allow', '$h2split_allow', 'always'],
  ['Content-Type', '$h2split_type'],
  ['Content-Encoding', '$h2split_coding'],
  ['Vary', '$h2split_vary'],
  ['Use-As-Dictionary', '$h2split_match'],
  ['Access-Control-Allow-Origin', '$h2split_cors'],
];

/**
 * The config is made of `set` and `if` rather than `map`. So it fits in a `server` block, two
 * sites on one NGINX cannot clash, and no hash size has to be set before another file's `map`.
 */
export function nginxConfig(site: Site, options: NginxOptions): HostFile {
  const { root, version, server, cookie } = options;
  const { push, relays103 } = abilitiesOf(version);
  const proxy = options.proxy === undefined ? undefined : checkProxy(options.proxy);
  const plan: Plan = { site, root, proxy, cookie, relays103, push: push && options.push };

  const body = flatten([
    pushLimit(plan),
    section(
      "These stand outside the locations, where they would displace this block's other headers.",
      HEADERS.map(([, variable]) => `set ${variable} "";`),
      HEADERS.map((header) => `add_header ${header.join(' ')};`),
    ),
    siteLocation(plan, server ? '/' : narrowestFolder(site)),
    sendLocations(plan),
  ]);
  const inner = server ? block('server', serverDirectives(server, !push), body) : body;
  const needsDollar = inner.some((line) => line.includes(DOLLAR));

  const lines = flatten([
    `# Made by h2split for NGINX ${version}, to be included in ${server ? 'http' : 'a server block'}.`,
    '# Make it again after each build.',
    needsDollar && (server ? DOLLAR_DEFINITION : `# The http block needs: ${DOLLAR_DEFINITION}`),
    inner,
  ]);
  const warnings = needsDollar && !server ? [messages.needsDollar(DOLLAR_DEFINITION)] : [];
  return { text: `${lines.join('\n')}\n`, warnings };
}

function siteLocation(plan: Plan, folder: string): Lines {
  const steps = plan.proxy ? proxySteps(plan) : staticSteps(plan);
  const bare = quote(decodeSegment(folder).slice(0, -1));
  return [
    '',
    folder !== '/' &&
      `location = ${bare} { return 308 ${value(folder).slice(0, -1)}$is_args$args"; }`,
    block(
      `location ${folder === '/' ? '/' : quote(decodeSegment(folder))}`,
      rootDirectives(plan),
      steps,
    ),
  ];
}

/** A site under a base leaves `location /` to the block that includes it. */
function narrowestFolder(site: Site): string {
  return site.mounts.every((mount) => site.holds(mount)) ? site.base : '/';
}

function serverDirectives({ listen, names, tls }: ServerBlock, hasHttp2Directive: boolean): Lines {
  const port = Number(/^(?:(?:[\w.*-]+|\[[\da-f:.]+\]):)?(\d+)$/i.exec(listen)?.[1]);
  if (!(port > 0 && port < 65536)) throw userError(messages.invalidListen(listen));
  return [
    `listen ${listen}${tls ? ' ssl' : ''}${tls && !hasHttp2Directive ? ' http2' : ''};`,
    names.length > 0 && `server_name ${names.map(quote).join(' ')};`,
    tls && [
      hasHttp2Directive && 'http2 on;',
      `ssl_certificate ${value(tls.cert)};`,
      `ssl_certificate_key ${value(tls.key)};`,
      'ssl_protocols TLSv1.2 TLSv1.3;',
    ],
  ];
}

function checkProxy(proxy: string): string {
  const origin = /^(https?:\/\/(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?)\/?$/i.exec(proxy)?.[1];
  if (!origin) throw userError(messages.invalidProxy(proxy));
  return origin;
}
