import { MANIFEST_FILE, MANIFEST_VERSION } from './types';

const BUILD_AGAIN = 'Build again, and deploy the whole output folder.';

export const messages = {
  missing: (name: string) =>
    `There is no manifest at ${name}. Name webpack's output folder, or the ${MANIFEST_FILE} in it, after a build with H2SplitPlugin.`,
  unreadable: (name: string, reason: string) => `The manifest ${name} cannot be read: ${reason}.`,
  empty: (name: string) => ({
    problem: `The manifest ${name} is empty.`,
    fix: BUILD_AGAIN,
  }),
  cutShort: (name: string) => ({
    problem: `The manifest ${name} is cut short: its JSON does not end.`,
    fix: BUILD_AGAIN,
  }),
  notJson: (name: string, reason: string) => ({
    problem: `The manifest ${name} is not valid JSON (${reason}).`,
    fix: BUILD_AGAIN,
  }),
  wrongEncoding: (name: string) =>
    `The manifest ${name} is neither UTF-8 nor UTF-16. Save it as UTF-8, or build again.`,
  foreign: (name: string) => ({
    problem: `${name} is not a manifest of h2-split-webpack-plugin, which has a "version", "routes" and "assets".`,
    fix: `Name the ${MANIFEST_FILE} that H2SplitPlugin wrote.`,
  }),
  newer: (name: string, version: number) =>
    `The manifest ${name} has version ${version}, and this release reads version ${MANIFEST_VERSION}. Upgrade h2-split-webpack-plugin here to the release that built it.`,
  tooLarge: (name: string, megabytes: number) => ({
    problem: `The manifest ${name} is larger than the limit of ${megabytes} MB.`,
    fix: 'Check that it is the right file, or build the site in parts.',
  }),
  tooManyRoutes: (name: string, count: number, limit: number) => ({
    problem: `The manifest ${name} has ${count} routes, and the limit is ${limit}.`,
    fix: 'Join similar routes with ":param" or "*".',
  }),
  invalidBase: (base: string) =>
    `The base "${base}" is not a plain path such as "/app". For files on another host, set the public path instead.`,
  invalidPublicPath: (publicPath: string) =>
    `The public path "${publicPath}" must start with "/" or name a host, as in "https://cdn.example.com/".`,
  invalid: (name: string, problem: string) => ({
    problem: `The manifest ${name} is not valid: ${problem}.`,
    fix: 'Mend that, or build again.',
  }),
};
