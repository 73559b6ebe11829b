// What `h2split nginx`, `apache` and `caddy` share.
import { existsSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import type { HostFile } from '../../hosts/host-file';
import {
  parseAddress,
  parseProxies,
  type Deployment,
  type Listener,
} from '../../hosts/web-server/deployment';
import type { Site } from '../../manifest/site';
import { userError } from '../../manifest/user-error';
import { developmentCertificate, readCertificate } from '../../server/certificate';
import { SHARED_FLAGS, type Flag, type Values } from '../command';
import { messages, warn } from '../messages';
import { openSite } from '../open-site';
import { parseHeaders } from '../parse-headers';
import { replaceFile } from '../replace-file';
import { precompressedFiles } from './inspect-folder';

export const WEB_SERVER_FLAGS = {
  listen: {
    placeholder: 'ADDR:PORT',
    help: 'Default: 443 with --cert, else 127.0.0.1:8443',
    repeats: true,
  },
  'redirect-from': {
    placeholder: 'ADDR',
    help: 'Where HTTP is redirected (default: 80, if 443 is the default)',
    repeats: true,
    conflicts: ['no-tls'],
  },
  'server-name': { placeholder: 'NAMES', help: 'Host names, separated by commas', repeats: true },
  cert: SHARED_FLAGS.cert,
  key: SHARED_FLAGS.key,
  'no-tls': SHARED_FLAGS['no-tls'],
  header: SHARED_FLAGS.header,
  proxy: SHARED_FLAGS.proxy,
  root: { placeholder: 'DIR', help: 'Where the server finds the files, if not in <dir>' },
  base: SHARED_FLAGS.base,
  'public-path': SHARED_FLAGS['public-path'],
  'trust-files': { help: 'No file is edited in place, and changed files get new dates' },
  output: { placeholder: 'FILE', help: 'Write the config there, whole or not at all' },
} satisfies Record<string, Flag>;

type WebServerValues = Values<typeof WEB_SERVER_FLAGS>;

/** `readsFiles` is false for a config that says nothing of them. */
export function openDeployment(
  path: string,
  values: WebServerValues,
  { readsFiles = true } = {},
): { site: Site; dir: string; deployment: Deployment } {
  const { app, proxies } = parseProxies(values.proxy ?? []);
  const headers = Object.entries(parseHeaders(values.header ?? []));
  const placement = { base: values.base, publicPath: values['public-path'] };
  const { site, dir } = openSite(path, placement, { appRendersPages: app !== undefined });
  const trustsFiles = Boolean(values['trust-files']);
  const precompressed = readsFiles ? precompressedFiles(site, dir, trustsFiles) : new Set<string>();
  const root = forServer(values.root ?? dir).replace(/(?<=.)\/+$/, '');
  return { site, dir, deployment: { root, app, proxies, headers, trustsFiles, precompressed } };
}

/** A real site, as opposed to one on a port of the user's choice. */
export function hasUsualPorts({ listen, cert }: WebServerValues): boolean {
  return cert !== undefined && listen === undefined;
}

/** Without the certificate, which `readListener` may have to make. */
export function readAddresses(values: WebServerValues): Listener {
  const [secure, plain] = hasUsualPorts(values)
    ? [
        ['443', '[::]:443'],
        ['80', '[::]:80'],
      ]
    : [['127.0.0.1:8443'], []];
  const names = (values['server-name'] ?? []).flatMap((list) => list.split(/[\s,]+/));
  return {
    addresses: [...new Set(values.listen ?? secure)].map(parseAddress),
    redirectFrom: [...new Set(values['redirect-from'] ?? plain)].map(parseAddress),
    names: [...new Set(names)].filter(Boolean),
  };
}

export async function readListener(values: WebServerValues): Promise<Listener> {
  const listener = readAddresses(values);
  if (values['no-tls']) return listener;
  return { ...listener, tls: await certificateFiles(values.cert, values.key) };
}

export function print({ text, warnings }: HostFile, { output }: WebServerValues): void {
  warnings.forEach(warn);
  if (output) replaceFile(output, text);
  else process.stdout.write(text);
}

/** The files are not read: the config is often made elsewhere, or by a user who may not. */
async function certificateFiles(cert?: string, key?: string): Promise<Listener['tls']> {
  if (cert && key) {
    [cert, key]
      .filter((path) => !existsSync(path))
      .map(messages.certificateAbsent)
      .forEach(warn);
    return { cert: forServer(cert), key: forServer(key) };
  }
  if (cert || key) readCertificate(cert, key);
  const { file } = await developmentCertificate();
  if (!file) throw userError(messages.noPlaceForCertificate);
  warn(messages.developmentCertificate);
  return { cert: forServer(file), key: forServer(file) };
}

/** A server resolves a relative path against its own prefix, and wants slashes on Windows too. */
function forServer(path: string): string {
  return path.startsWith('/') ? path : resolve(path).split(sep).join('/');
}
