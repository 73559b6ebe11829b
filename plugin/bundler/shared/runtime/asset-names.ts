import { extname } from 'node:path';
import type { Compilation, Module } from 'webpack';
import { literal } from '../../../common/compile';
import { digest } from '../../../common/digest';
import type { Edit } from '../../../common/splice';
import { shorten } from '../compat';

const PLACEHOLDER = /"__h2split_asset_([\w-]+)[.\w]*"/g;

/** The file that an asset module becomes. Rspack tells that only later, and gets a placeholder. */
export function assetNameOf(compilation: Compilation, module: Module): string {
  const { buildInfo } = module;
  const [name = buildInfo?.filename as string | undefined] = Object.keys(buildInfo?.assets ?? {});
  const file = module.nameForCondition() ?? '';
  return name ?? `__h2split_asset_${digest(shorten(compilation, file))}${extname(file)}`;
}

/** An asset that was inlined after all has no file, and gets an empty name. */
export function fillInAssetNames(compilation: Compilation, code: string): Edit[] {
  return [...code.matchAll(PLACEHOLDER)].map(({ index, 0: text, 1: key }) => {
    const asset = compilation.getAssets().find(({ info: { sourceFilename = '' } }) => {
      const file = sourceFilename.replace(/\?.*/, '');
      return digest(file.startsWith('../') ? file : `./${file}`) === key;
    });
    return { start: index, end: index + text.length, code: literal(asset?.name ?? '') };
  });
}
