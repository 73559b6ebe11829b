import { readFileSync } from 'node:fs';
import { userError } from '../../manifest/user-error';
import { defineCommand, SHARED_FLAGS } from '../command';
import { messages } from '../messages';
import { openSite } from '../open-site';
import { connect } from './client';
import { CHECKS } from './findings';
import { formatReport, toReport } from './print';
import { survey } from './survey';

export const check = defineCommand({
  summary: 'Asks a running site about each route, and says what to mend.',
  operand: '<url>',
  flags: {
    manifest: { placeholder: 'PATH', help: 'The manifest, or its folder (default: dist)' },
    json: { help: 'Print the result as JSON' },
    skip: { placeholder: 'CHECKS', help: `Any of ${CHECKS.join(',')}` },
    cookie: { placeholder: 'TEXT', help: 'A Cookie header, for pages behind a login' },
    ca: { placeholder: 'FILE', help: 'A certificate to trust' },
    insecure: { help: 'Accept any certificate', conflicts: ['ca'] },
    'public-path': SHARED_FLAGS['public-path'],
  },

  async run(operand, values) {
    const url = parseUrl(operand);
    const skipped = values.skip?.split(',').map((name) => name.trim()) ?? [];
    const unknown = skipped.find((name) => !CHECKS.some((known) => known === name));
    if (unknown !== undefined) throw userError(messages.unknownCheck(unknown, CHECKS));
    const placement = { base: url.pathname, publicPath: values['public-path'] };
    const { site } = openSite(values.manifest ?? 'dist', placement);

    const ca = values.ca === undefined ? undefined : readAuthority(values.ca);
    const client = await connect(url, values.insecure ? { rejectUnauthorized: false } : { ca });
    try {
      const report = toReport(url.href, await survey(site, client, url, values.cookie), skipped);
      console.log(values.json ? JSON.stringify(report, null, 2) : formatReport(report));
      if (!report.ok) process.exitCode = 1;
    } finally {
      client.close();
    }
  },
});

function parseUrl(text: string): URL {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw userError(messages.invalidUrl(text));
  const { origin, pathname } = new URL(text);
  return new URL(origin + pathname);
}

function readAuthority(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw userError(messages.unreadableAuthority(path, (error as Error).message));
  }
}
