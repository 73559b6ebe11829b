import { apacheConfig } from '../../hosts/apache';
import { caddyConfig } from '../../hosts/caddy';
import { defineCommand, type Command } from '../command';
import { openDeployment, print, readListener, WEB_SERVER_FLAGS } from './flags';
import { forbiddenLinks } from './inspect-folder';

export const apache = commandFor('Prints an Apache virtual host for a build.', apacheConfig);
export const caddy = commandFor('Prints a Caddyfile for a build.', caddyConfig);

function commandFor(summary: string, makeConfig: typeof apacheConfig): Command {
  return defineCommand({
    summary,
    operand: '<dir>',
    flags: WEB_SERVER_FLAGS,

    async run(path, values) {
      const { site, dir, deployment } = openDeployment(path, values);
      const listener = await readListener(values);
      print(makeConfig(site, deployment, listener, forbiddenLinks(site, dir)), values);
    },
  });
}
