/** Stands for the loader that extracts CSS, where a project has Rspack: a rule is not told its bundler. */
import type { LoaderContext } from 'webpack';
import { userError } from '../manifest/user-error';
import { locate } from './locate';
import { missingPackages } from './messages';

type Context = LoaderContext<object>;
type Loader = (this: Context, ...args: unknown[]) => unknown;

function loaderFor({ _compiler: compiler }: Context): Loader & { default?: Loader; pitch: Loader } {
  const { rspack } = Object(compiler);
  const file =
    rspack?.CssExtractRspackPlugin.loader ?? locate('mini-css-extract-plugin/dist/loader.js');
  if (!file) throw userError(missingPackages(['mini-css-extract-plugin']));
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(file);
}

export default function extractLoader(this: Context, ...args: unknown[]): unknown {
  const loader = loaderFor(this);
  return (loader.default ?? loader).apply(this, args);
}

export function pitch(this: Context, ...args: unknown[]): unknown {
  return loaderFor(this).pitch.apply(this, args);
}
