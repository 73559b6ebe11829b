import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { nginxConfig, type ServerBlock } from '../hosts/nginx';
import { CURRENT_VERSION } from '../hosts/nginx/version';
import type { Manifest } from '../manifest/types';
import { userError } from '../manifest/user-error';
import { developmentCertificate, readCertificate } from '../server/certificate';
import { defineCommand, SHARED_FLAGS } from './command';
import { messages, warn } from './messages';
import { openSite } from './open-site';

export const nginx = defineCommand({
  summary: 'Prints an NGINX config for a build.',
  operand: '<dir>',
  flags: {
    listen: { placeholder: 'ADDR:PORT', help: 'Default: 443 with --cert, else 127.0.0.1:8443' },
    'server-name': { placeholder: 'NAMES', help: 'Host names, separated by commas' },
    cert: SHARED_FLAGS.cert,
    key: SHARED_FLAGS.key,
    'no-tls': SHARED_FLAGS['no-tls'],
    'nginx-version': {
      placeholder: 'V',
      help: 'Default: the installed one, else the current release',
    },
    proxy: { placeholder: 'URL', help: 'The app that renders the pages' },
    include: {
      help: 'Print only what goes into a server block of your own',
      conflicts: ['listen', 'server-name', 'cert', 'key', 'no-tls'],
    },
    root: { placeholder: 'DIR', help: 'Where NGINX finds the files, if not in <dir>' },
    base: SHARED_FLAGS.base,
    'public-path': SHARED_FLAGS['public-path'],
    'no-push': SHARED_FLAGS['no-push'],
    'no-cookie': SHARED_FLAGS['no-cookie'],
  },

  async run(path, values) {
    const placement = { base: values.base, publicPath: values['public-path'] };
    const { site, dir } = openSite(path, placement, { appRendersPages: Boolean(values.proxy) });
    dropOutdatedCopies(site.manifest, dir);
    const server = values.include
      ? undefined
      : {
          listen: values.listen ?? (values.cert ? '443' : '127.0.0.1:8443'),
          names: values['server-name']?.split(/[\s,]+/).filter(Boolean) ?? [],
          tls: values['no-tls'] ? undefined : await certificateFiles(values.cert, values.key),
        };
    const { text, warnings } = nginxConfig(site, {
      root: forNginx(values.root ?? dir),
      version: values['nginx-version'] ?? installedVersion() ?? CURRENT_VERSION,
      proxy: values.proxy,
      push: !values['no-push'],
      cookie: !values['no-cookie'],
      server,
    });
    warnings.forEach(warn);
    process.stdout.write(text);
  },
});

function installedVersion(): string | undefined {
  // Debian keeps it outside a plain user's PATH.
  for (const command of ['nginx', '/usr/sbin/nginx']) {
    const { stderr } = spawnSync(command, ['-v'], { encoding: 'utf8' });
    const version = /\/(\d+\.\d+\.\d+)/.exec(stderr ?? '')?.[1];
    if (version) return version;
  }
  return undefined;
}

/** The files are not read: the config is often made elsewhere, or by a user who may not. */
async function certificateFiles(cert?: string, key?: string): Promise<ServerBlock['tls']> {
  if (cert && key) {
    [cert, key]
      .filter((path) => !existsSync(path))
      .map(messages.certificateAbsent)
      .forEach(warn);
    return { cert: forNginx(cert), key: forNginx(key) };
  }
  if (cert || key) readCertificate(cert, key);
  const { file } = await developmentCertificate();
  if (!file) throw userError(messages.noPlaceForCertificate);
  warn(messages.developmentCertificate);
  return { cert: forNginx(file), key: forNginx(file) };
}

/** NGINX resolves a relative path against its own prefix, and wants slashes on Windows too. */
function forNginx(path: string): string {
  return path.startsWith('/') ? path : resolve(path).split(sep).join('/');
}

/** A page that was edited after the build, as by envsubst, has outdated copies. */
function dropOutdatedCopies({ assets }: Manifest, dir: string): void {
  for (const [name, asset] of Object.entries(assets)) {
    if (asset.immutable || !asset.encodings || asset.size === undefined) continue;
    const file = join(dir, name);
    if (!existsSync(file) || statSync(file).size === asset.size) continue;
    warn(messages.editedFile(name));
    delete asset.encodings;
  }
}
