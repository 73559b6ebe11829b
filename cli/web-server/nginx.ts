import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { nginxConfig } from '../../hosts/nginx';
import type { NginxOptions } from '../../hosts/nginx/plan';
import { abilitiesOf, CURRENT_VERSION } from '../../hosts/nginx/version';
import { userError } from '../../manifest/user-error';
import { defineCommand, SHARED_FLAGS, type Flag, type Values } from '../command';
import { messages } from '../messages';
import {
  hasUsualPorts,
  openDeployment,
  print,
  readAddresses,
  readListener,
  WEB_SERVER_FLAGS,
} from './flags';

const FLAGS = {
  part: {
    placeholder: 'site|release',
    help: 'What is reviewed once, or what each deploy replaces',
  },
  ...WEB_SERVER_FLAGS,
  include: {
    help: 'Print only what goes into a server block of your own',
    conflicts: ['listen', 'redirect-from', 'server-name', 'cert', 'key', 'no-tls', 'http3'],
  },
  name: { placeholder: 'NAME', help: "Ties a site's two parts together (default: from the flags)" },
  'nginx-version': {
    placeholder: 'V',
    help: 'Default: the installed one, else the current release',
  },
  http3: {
    placeholder: 'on|shared|off',
    help: '"shared" is for a second site on an address',
    conflicts: ['no-tls'],
  },
  'no-push': SHARED_FLAGS['no-push'],
  'no-cookie': SHARED_FLAGS['no-cookie'],
} satisfies Record<string, Flag>;

type NginxValues = Values<typeof FLAGS>;

export const nginx = defineCommand({
  summary: 'Prints an NGINX config for a build.',
  operand: '<dir>',
  flags: FLAGS,

  async run(path, values) {
    if (values.include && values.header) throw userError(messages.headerInOwnBlock);
    const part = oneOf('part', values.part, ['site', 'release']);
    const { site, deployment } = openDeployment(path, values, { readsFiles: part !== 'site' });
    const installed = installedNginx();
    const version = values['nginx-version'] ?? installed?.version ?? CURRENT_VERSION;
    const lacksModule = installed?.version === version && !installed.hasHttp3;
    const options = {
      ...deployment,
      version,
      part,
      name: nameOf(values, site.base, deployment.root),
      http3: http3Of(values, version, lacksModule),
      push: !values['no-push'],
      cookie: !values['no-cookie'],
    };
    const read = part === 'release' ? readAddresses : readListener;
    const listener = values.include ? undefined : await read(values);
    print(nginxConfig(site, { ...options, listener }), values);
  },
});

function installedNginx(): { version: string; hasHttp3: boolean } | undefined {
  // Debian keeps it outside a plain user's PATH.
  for (const command of ['nginx', '/usr/sbin/nginx']) {
    const { stderr } = spawnSync(command, ['-V'], { encoding: 'utf8' });
    const version = /\/(\d+\.\d+\.\d+)/.exec(stderr ?? '')?.[1];
    if (version) return { version, hasHttp3: stderr.includes('http_v3_module') };
  }
  return undefined;
}

/** Two sites on one NGINX differ in these, and two builds of a site do not. */
function nameOf(values: NginxValues, base: string, root: string): string {
  const { name } = values;
  if (name !== undefined && !/^[a-z\d]{1,12}$/.test(name))
    throw userError(messages.invalidSiteName(name));
  const place = JSON.stringify([base, values.include ? root : readAddresses(values)]);
  return name ?? createHash('sha256').update(place).digest().readUInt32BE().toString(36).slice(-3);
}

function http3Of(
  values: NginxValues,
  version: string,
  lacksModule: boolean,
): NginxOptions['http3'] {
  const chosen = oneOf('http3', values.http3, ['on', 'shared', 'off']);
  const { http3 } = abilitiesOf(version);
  if (chosen && chosen !== 'off' && !http3) throw userError(messages.noHttp3(version));
  // Whole configs of several named sites can stand side by side, and only one may own the socket.
  const mayOwnSocket = values.part !== undefined || values['server-name'] === undefined;
  return chosen ?? (http3 && !lacksModule && hasUsualPorts(values) && mayOwnSocket ? 'on' : 'off');
}

function oneOf<const T extends string>(
  flag: string,
  value: string | undefined,
  known: T[],
): T | undefined {
  if (value === undefined || known.includes(value as T)) return value as T | undefined;
  throw userError(messages.invalidChoice(flag, value, known));
}
