import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { headersFile } from '../hosts/headers';
import { pushManifestFile } from '../hosts/push-manifest';
import { decodeText } from '../manifest/text';
import { userError } from '../manifest/user-error';
import { defineCommand, SHARED_FLAGS } from './command';
import { messages, warn } from './messages';
import { openSite } from './open-site';

const FORMATS = new Map([
  ['headers', { name: '_headers', make: headersFile }],
  ['push_manifest', { name: 'push_manifest.json', make: pushManifestFile }],
]);

export const exportCommand = defineCommand({
  summary: 'Writes _headers or push_manifest.json into a build, for a static host.',
  operand: '<dir>',
  flags: {
    format: { placeholder: 'NAME', help: [...FORMATS.keys()].join(' or ') },
    stdout: { help: 'Print the file instead' },
    base: SHARED_FLAGS.base,
  },

  run(path, values) {
    const format = FORMATS.get(values.format ?? '');
    if (!format) throw userError(messages.invalidFormat(values.format, [...FORMATS.keys()]));
    const { site, dir } = openSite(path, { base: values.base });
    const file = join(dir, format.name);

    const existing = explained(file, () =>
      existsSync(file) ? decodeText(readFileSync(file)) : '',
    );
    const { text, warnings } = format.make(site, existing);
    warnings.forEach(warn);
    const exposed = site.manifest.private?.filter((name) => existsSync(join(dir, name))) ?? [];
    if (exposed.length > 0) warn(messages.privateFiles(exposed));

    if (values.stdout) return void process.stdout.write(text);
    explained(file, () => replaceFile(file, text));
    console.log(messages.wrote(file));
  },
});

/** The file may hold the team's own rules, which a failed write must not lose. */
function replaceFile(file: string, text: string): void {
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

function explained<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw userError(messages.cannotWrite(file, (error as Error).message));
  }
}
