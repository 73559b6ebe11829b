const some = (names: string[]): string =>
  names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');

export const messages = {
  unparsable: (file: string, reason: string) =>
    `${file} cannot be read as a config, and was left untouched: ${reason}. Mend it, and export again.`,
  whichSite: (file: string, folder: string) =>
    `No site in ${file} has "public": ${JSON.stringify(folder)}. Give that to the one that serves this build.`,
  otherFolder: (file: string, field: string, folder: string) =>
    `${file} deploys another folder than this build's. Unless you copy the build there, set "${field}" to ${JSON.stringify(folder)}.`,
  tooManyRules: (count: number, limit: number) =>
    `_headers has ${count} rules, and Cloudflare Pages skips all after the first ${limit}. Put hashed files in a folder of their own, as with output.filename: 'static/[name].[contenthash].js', so that one rule covers them.`,
  noRoom: (host: string, limit: number, names: string[]) =>
    `${host} takes ${limit} rules, so those for ${some(names)} are left out. Join similar routes with ":param" or "*".`,
  longLine: (path: string, limit: number) =>
    `A line for "${path.slice(0, 60)}" is left out of _headers, as Cloudflare Pages takes at most ${limit} characters a line. Shorten the path or the file's name.`,
  inexpressible: (paths: string[]) =>
    `A path in _headers cannot hold ":" or "*" as text, so the rules for ${some(paths)} are left out. Rename them to get hints and caching.`,
  longRule: (name: string) =>
    `The rule for "${name.slice(0, 60)}" is too long for the host, and is left out. Shorten the path or the file's name.`,
  overlapping: (paths: string[]) =>
    `A host adds up all the rules that match a URL. So these routes, which also match URLs of other routes or of files, hint only what those need too: ${paths.join(', ')}`,
  ownCaching: (paths: string[]) =>
    `Your rules for ${some(paths)} set Cache-Control for hashed files, so ours for those files are left out. Narrow them, and the files are cached for a year.`,
  relativeUrls: (documents: string[]) =>
    `The URLs in ${some(documents)} are relative, so on a static host a deep link finds its files slowly or not at all. Set output.publicPath to '/', or to the site's folder.`,
  catchAll: (file: string, source: string) =>
    `The rewrite of ${JSON.stringify(source)} in ${file} comes first and takes every page, so ours never apply. Remove it: ours show each route's document, and leave a missing file a 404.`,
  fallbackCached: (file: string) =>
    `${file} sends some paths to a server, whose Cache-Control a rule for all paths would replace. So a URL that no route names may be cached for an hour; add a "no-cache" rule for those that matter.`,
};
