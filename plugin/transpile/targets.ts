import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import bugfixes from '@babel/compat-data/plugin-bugfixes';
import plugins from '@babel/compat-data/plugins';
import getTargets, { isRequired } from '@babel/helper-compilation-targets';
import browserslist from 'browserslist';
import type { TranspileOptions } from '../options';
import { optionError } from '../options/errors';
import { messages } from './messages';
import { angularBrowsers, isModernBuild } from './toolchains';
import type { Project } from './types';

export interface Targets {
  /** The oldest version of each engine, as Babel and core-js name them. */
  versions: Record<string, string>;
  /** The transforms of preset-env that some target needs, and the keys of UNLOWERABLE it lacks. */
  lacks: string[];
}

const ENGINES = ['chrome', 'edge', 'firefox', 'safari', 'ios', 'opera', 'opera_mobile', 'samsung'];

/** Syntax that no transform can rewrite, with the first version of each of ENGINES to read it. */
const UNLOWERABLE = {
  'a BigInt literal': '67 79 68 14 14 54 48 9',
  'a lookbehind in a regular expression': '62 79 78 16.4 16.4 49 46 8',
  'the d flag of a regular expression': '90 90 88 15 15 76 64 15',
  'import.meta': '64 79 62 11.1 12 51 47 9',
  'a native top-level await': '89 89 89 15 15 75 63 15',
};
export type Unlowerable = keyof typeof UNLOWERABLE;

/** Stands for an `import()` that webpack was told to ignore. preset-env has no transform for it. */
export const NATIVE_IMPORT = 'transform-native-import';
const NOT_IN_BABEL = { ...UNLOWERABLE, [NATIVE_IMPORT]: '63 79 67 11.1 11.3 50 46 8' };

const SUPPORT: Record<string, Record<string, string>> = { ...plugins, ...bugfixes };
for (const [syntax, row] of Object.entries(NOT_IN_BABEL)) {
  const first = Object.fromEntries(row.split(' ').map((version, i) => [ENGINES[i], version]));
  SUPPORT[syntax] = { ...first, node: '16', electron: '13' };
}

export function resolveTargets(query: TranspileOptions['targets'], project: Project): Targets {
  let browsers: string[];
  try {
    browsers = query
      ? browserslist(query, { path: project.context })
      : (angularBrowsers(project) ?? projectBrowsers(project));
  } catch (error) {
    const cause = (error as Error).message.replace(/\.?$/, '.');
    throw optionError(query ? messages.badQuery(cause) : messages.badBrowserslist(cause));
  }
  const versions = getTargets({ browsers, ...(isModernBuild() && { esmodules: 'intersect' }) });
  if (Object.keys(versions).length === 0) throw optionError(messages.noKnownBrowser(browsers));
  return targetsOf(versions);
}

export function targetsOf(versions: Targets['versions']): Targets {
  const features = Object.keys(SUPPORT).filter((name) => !name.startsWith('proposal-'));
  return { versions, lacks: features.filter((name) => browsersWithout(name, versions).length > 0) };
}

export function browsersWithout(feature: string, versions: Targets['versions']): string[] {
  return Object.entries(versions)
    .filter(([name, version]) => isRequired(feature, { [name]: version }, { compatData: SUPPORT }))
    .map(([name, version]) => `${name} ${version.replace(/(\.0)+$/, '')}`);
}

/** Reads the browserslist as webpack does, `target: 'browserslist:…'` included. */
function projectBrowsers({ context: path, target }: Project): string[] {
  const choice = target.find((name) => name.startsWith('browserslist:'))?.replace(/^\w+:/, '');
  if (choice && isAbsolute(choice)) {
    const [, config, env] = /^(.+?)(?::([\w-]+))?$/.exec(choice) ?? [];
    return browserslist(undefined, { config, env });
  }

  const file = browserslist.findConfigFile(path);
  if (file && readFileSync(file).includes(0)) throw new Error(messages.utf16Browserslist(file));
  if (choice) {
    const isEnvironment = choice in (browserslist.findConfig(path) ?? {});
    return browserslist(isEnvironment ? undefined : choice, { path, env: choice });
  }
  const wantsEs5 = target.includes('es5') && !browserslist.loadConfig({ path });
  return browserslist(wantsEs5 ? 'ie 11' : undefined, { path });
}
