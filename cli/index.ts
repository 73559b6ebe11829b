#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isUserError, userError } from '../manifest/user-error';
import { check } from './check';
import { helpFor, runCommand } from './command';
import { exportCommand } from './export';
import { messages, warn } from './messages';
import { serve } from './serve';
import { apache, caddy } from './web-server/apache-and-caddy';
import { nginx } from './web-server/nginx';

const COMMANDS = new Map(
  Object.entries({ serve, nginx, apache, caddy, export: exportCommand, check }),
);

async function main([name, ...args]: string[]): Promise<void> {
  if (name === undefined || ['help', '--help', '-h'].includes(name)) {
    return console.log([...COMMANDS].map((entry) => helpFor(...entry)).join('\n\n'));
  }
  if (name === '--version' || name === '-v') {
    return console.log(
      JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8')).version,
    );
  }
  const command = COMMANDS.get(name);
  if (!command) throw userError(messages.unknownCommand(name, [...COMMANDS.keys()]));
  if (args.includes('--help') || args.includes('-h')) return console.log(helpFor(name, command));
  await runCommand(name, command, args);
}

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!isUserError(error)) throw error;
  warn(error.message);
  process.exitCode = 1;
});
