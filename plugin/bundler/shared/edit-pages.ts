import type { Compilation } from 'webpack';
import { isDocument } from '../../common/output-files';
import { decodePage, editPage } from '../../common/page-encoding';
import { readAssets } from './assets';

export function pagesOf(compilation: Compilation): string[] {
  const pages = readAssets(compilation).filter(({ name }) => isDocument(name));
  return pages.map(({ source }) => decodePage(source.source()));
}

export function editPages(compilation: Compilation, edit: (html: string) => string): void {
  const { RawSource } = compilation.compiler.webpack.sources;
  for (const { name, source } of readAssets(compilation)) {
    const edited = isDocument(name) && editPage(source.source(), edit);
    if (edited) compilation.updateAsset(name, new RawSource(edited));
  }
}
