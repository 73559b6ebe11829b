import { installedPackageOf } from '../common/installed-package';
import type { Module } from './types';

/** Tells the npm package of a module. The package that holds the app itself does not count. */
export function packageFinder(context: string): (module: Module) => string | undefined {
  const appFolder = installedPackageOf(context)?.folder;
  return (module) => {
    const found = installedPackageOf(module.path);
    return found?.folder === appFolder ? undefined : found?.name;
  };
}
