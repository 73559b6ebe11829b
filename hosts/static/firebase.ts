import { posix } from 'node:path';
import { REVALIDATE } from '../../manifest/file-headers';
import { isObject } from '../../manifest/rules';
import { userError } from '../../manifest/user-error';
import {
  catchAllWarnings,
  headerList,
  marked,
  readJson,
  teamRules,
  writeJson,
  type Json,
} from './json-file';
import { jsonRules } from './json-rules';
import { messages } from './messages';
import type { StaticConfig, Upload } from './upload';

// Firebase would cache for an hour a page whose scripts are gone.
const UNCACHED = { 'Cache-Control': REVALIDATE };
/** As in the glob `**` and the regex `^/.*$`. */
const CATCH_ALL = /^(?:\/?\*\*(?:\/\*{1,2})?|\^?\/?(?:\.[*+]|\(\.[*+]\))\$?)$/;

/** `firebase.json`. The team's rules have the last word on headers, and the first on rewrites. */
export function firebaseFile(upload: Upload): StaticConfig {
  const { config } = upload;
  const json = readJson(config);
  json.hosting ??= { public: config.outputFolder, ignore: ['firebase.json', '**/.*'] };
  const warnings = sitesOf(json, config).flatMap((hosting) => addRules(hosting, upload));
  return { text: writeJson(json, config), warnings: [...new Set(warnings)] };
}

/** Gives the warnings. */
function addRules(hosting: Json, upload: Upload): string[] {
  const { config } = upload;
  const [headers, rewrites] = ['headers', 'rewrites'].map((list) =>
    teamRules(hosting, list, config),
  );
  const { pages, hashedFiles, otherFiles, fallback, warnings, ...rules } = jsonRules(upload);

  hosting.public ??= hosting.source ? undefined : config.outputFolder;
  if (!deploys(hosting, config.outputFolder)) {
    warnings.push(messages.otherFolder(config.file, 'public', config.outputFolder));
  }
  const hasServer = rewrites!.some((rule) => 'function' in rule || 'run' in rule);
  if (hasServer && fallback) warnings.push(messages.fallbackCached(config.file));

  const regexOf = (pattern: string): string => `^/${marked(`(?:${pattern})`)}$`;
  const changing = [...(fallback && !hasServer ? [fallback] : []), ...otherFiles];
  hosting.headers = [
    ...[
      ...changing.map(({ pattern }) => ({ pattern, headers: UNCACHED })),
      ...pages.map(({ pattern, headers }) => ({ pattern, headers: { ...headers, ...UNCACHED } })),
      ...hashedFiles,
    ].map((rule) => ({ regex: regexOf(rule.pattern), headers: headerList(rule.headers) })),
    ...headers!,
  ];
  hosting.rewrites = [
    ...rewrites!,
    ...[...rules.rewrites, ...(fallback ? [fallback] : [])].map(({ pattern, destination }) => ({
      regex: regexOf(pattern),
      destination,
    })),
  ];
  return [...warnings, ...catchAllWarnings(hosting.rewrites as Json[], CATCH_ALL, config)];
}

/** A project can have several sites, such as staging and production, that deploy this build. */
function sitesOf({ hosting }: Json, { file, outputFolder }: Upload['config']): Json[] {
  const sites = [hosting].flat();
  if (!sites.every(isObject)) {
    throw userError(messages.unparsable(file, '"hosting" is neither a site nor a list of sites'));
  }
  const ours = sites.length === 1 ? sites : sites.filter((one) => deploys(one, outputFolder));
  if (ours.length === 0) throw userError(messages.whichSite(file, outputFolder));
  return ours;
}

function deploys(site: Json, folder: string): boolean {
  return typeof site.public === 'string' && posix.relative(site.public, folder) === '';
}
