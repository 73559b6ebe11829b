import fs from 'node:fs';
import path from 'node:path';
import type { LoaderContext } from 'webpack';
import { userError } from '../../manifest/user-error';
import { pageTableCode } from './code';
import { unreadableFolder } from './messages';
import type { PagesRuleOptions } from './rule';
import { buildPageTree, isPrivate } from './tree';

export default function pagesLoader(this: LoaderContext<Required<PagesRuleOptions>>): string {
  const folder = path.resolve(this.rootContext, this.getOptions().dir);
  // This is what makes a new or removed page rebuild the table.
  this.addContextDependency(folder);

  // In a request, `#` would start a fragment.
  const requestOf = (file: string): string =>
    this.utils.contextify(this.context, path.join(folder, file)).replaceAll('#', '\0#');
  return pageTableCode(buildPageTree(listFiles(folder)), requestOf);
}

function listFiles(folder: string): string[] {
  return readFolder(folder).flatMap((name) => {
    const stats = fs.statSync(path.join(folder, name), { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return stats ? [name] : [];
    return isPrivate(name) ? [] : listFiles(path.join(folder, name)).map((it) => `${name}/${it}`);
  });
}

function readFolder(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    throw userError(unreadableFolder(folder, (error as NodeJS.ErrnoException).code));
  }
}
