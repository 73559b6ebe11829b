import type { Compiler } from 'webpack';
import type { Output } from '../../common/output';
import type { PagesStage } from '../../pages';
import { PLUGIN_NAME, type PerBuild } from './diagnostics';

export function fixPages(compiler: Compiler, stage: PagesStage, outputOf: PerBuild<Output>): void {
  const { Compilation, sources } = compiler.webpack;
  const oncePagesExist = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: oncePagesExist }, () => {
      for (const [file, page] of stage(outputOf(compilation))) {
        compilation.updateAsset(file.assetName, new sources.RawSource(page));
      }
    });
  });
}
