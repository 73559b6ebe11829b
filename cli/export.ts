import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { firebaseFile } from '../hosts/static/firebase';
import { headersFile, netlifyHeadersFile } from '../hosts/static/headers';
import { pushManifestFile } from '../hosts/static/push-manifest';
import type { StaticConfig, Upload } from '../hosts/static/upload';
import { vercelFile } from '../hosts/static/vercel';
import { readRequests } from '../manifest/html';
import type { Site } from '../manifest/site';
import { decodeText } from '../manifest/text';
import { userError } from '../manifest/user-error';
import { defineCommand, SHARED_FLAGS } from './command';
import { messages, warn } from './messages';
import { openSite } from './open-site';
import { explained, replaceFile } from './replace-file';

interface Format {
  name: string;
  make: (upload: Upload) => StaticConfig;
  /** Teams keep the file beside their package.json. */
  isOfProject?: true;
}

const FORMATS = new Map<string, Format>([
  ['headers', { name: '_headers', make: headersFile }],
  ['push_manifest', { name: 'push_manifest.json', make: pushManifestFile }],
  ['netlify', { name: '_headers', make: netlifyHeadersFile }],
  ['vercel', { name: 'vercel.json', make: vercelFile, isOfProject: true }],
  ['firebase', { name: 'firebase.json', make: firebaseFile, isOfProject: true }],
]);

export const exportCommand = defineCommand({
  summary: "Merges a build's hints and caching into a static host's config.",
  operand: '<dir>',
  flags: {
    format: { placeholder: 'NAME', help: [...FORMATS.keys()].join(', ') },
    config: { placeholder: 'FILE', help: 'The file to merge into' },
    stdout: { help: 'Print the file instead' },
    base: SHARED_FLAGS.base,
  },

  run(path, values) {
    const format = FORMATS.get(values.format ?? '');
    if (!format) throw userError(messages.invalidFormat(values.format, [...FORMATS.keys()]));
    const { site, dir } = openSite(path, { base: values.base });
    const file = values.config ? resolve(values.config) : findConfig(format, dir);

    const { text, warnings, addedFiles = {} } = format.make(readUpload(site, dir, file));
    warnings.forEach(warn);
    const exposed = site.manifest.private?.filter((name) => existsSync(join(dir, name))) ?? [];
    if (exposed.length > 0) warn(messages.privateFiles(exposed));

    if (values.stdout) {
      Object.keys(addedFiles).map(messages.fileNeeded).forEach(warn);
      return void process.stdout.write(text);
    }
    const added = Object.entries(addedFiles).map(
      ([name, content]) => [join(dir, name), content] as const,
    );
    for (const [target, content] of [...added, [file, text] as const]) {
      replaceFile(target, content);
      console.log(messages.wrote(target));
    }
  },
});

function findConfig({ name, isOfProject }: Format, dir: string): string {
  const files = (isOfProject ? [dir, dirname(dir), process.cwd()] : [dir]).map((it) =>
    join(it, name),
  );
  return files.find(existsSync) ?? files[0]!;
}

function readUpload(site: Site, dir: string, file: string): Upload {
  const names = readdirSync(dir, { recursive: true, encoding: 'utf8' });
  const isFile = (name: string): boolean =>
    statSync(join(dir, name), { throwIfNoEntry: false })?.isFile() ?? false;
  const files = new Set(names.filter(isFile).map(withSlashes));

  const { routes, fallback } = site.manifest;
  const deep = [fallback, ...routes.filter(({ path }) => /^\/.*\/.|\*/.test(path))];
  const relativeDocuments = [...new Set(deep.flatMap((page) => page?.document ?? []))].filter(
    (name) => files.has(name) && hasRelativeUrls(decodeText(readFileSync(join(dir, name)))),
  );

  const text = explained(file, () => (existsSync(file) ? decodeText(readFileSync(file)) : ''));
  // Written back, such a file would lose its letters.
  if (text.includes('\ufffd')) throw userError(messages.notUnicode(file));
  const outputFolder = withSlashes(relative(dirname(file), dir)) || '.';
  const hasApiFolder = existsSync(join(dirname(file), 'api'));
  return { site, files, relativeDocuments, config: { file, text, outputFolder, hasApiFolder } };
}

function hasRelativeUrls(html: string): boolean {
  const { base, requests } = readRequests(html);
  return base === undefined && requests.some(({ href }) => !/^(\/|[a-z][\w+.-]*:)/i.test(href));
}

function withSlashes(path: string): string {
  return path.split(sep).join('/');
}
