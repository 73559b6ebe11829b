import { userError } from '../../manifest/user-error';
import { PLUGIN_NAME } from '../options/errors';

interface Signs {
  rspack?: { rspackVersion: string };
  webpack?: { version: string; rspackVersion?: string };
  platform?: object;
  options?: { experiments?: { runtimeMode?: string } };
}

const OLDEST_RSPACK = '2.3';
const NEEDED = `It needs webpack 5.94 or later, or Rspack ${OLDEST_RSPACK} or later.`;

/** Tells which bundler a compiler belongs to, and throws for one that the plugin cannot serve. */
export function checkSupport(compiler: object): 'webpack' | 'Rspack' {
  const { rspack, webpack, platform, options } = compiler as Signs;
  const version = (rspack ?? webpack)?.rspackVersion;
  const refuse = (text: string): Error => userError(text, PLUGIN_NAME);

  if (!version) {
    if (webpack && platform) return 'webpack';
    throw refuse(
      `This is ${webpack ? `webpack ${webpack.version}` : 'another bundler'}. ${NEEDED}`,
    );
  }
  if (version.localeCompare(OLDEST_RSPACK, 'en', { numeric: true }) < 0)
    throw refuse(`This is Rspack ${version}. ${NEEDED}`);
  if (options?.experiments?.runtimeMode === 'rspack')
    throw refuse("It adds to webpack's form of the runtime. Remove experiments.runtimeMode.");
  return 'Rspack';
}
