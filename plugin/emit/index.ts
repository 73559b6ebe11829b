import type { Compiler } from 'webpack';
import { MANIFEST_FILE, type Manifest } from '../../manifest/types';
import { isProduction, type UserConfig } from '../defaults';
import type { H2SplitOptions } from '../options';
import type { Route } from '../routes/types';
import type { SplitDecision } from '../split/decisions';
import { PLUGIN_NAME, type PerBuild } from '../stage';
import type { PolyfillUse } from '../transpile';
import { readBuild } from './build';
import { compressFiles, measureTransfer } from './compress';
import { filesOfRoutes, routeCosts } from './costs';
import { describeBuild } from './describe';
import { OutputFolder } from './output-folder';
import { rootPageUrls, warnOfRelativeUrls } from './root-urls';
import { formatTable } from './table';

export interface Findings {
  routes: PerBuild<Route[]>;
  decisions: PerBuild<SplitDecision[]>;
  polyfills: PerBuild<PolyfillUse[]>;
}

export function emit(
  compiler: Compiler,
  options: H2SplitOptions,
  findings: Findings,
  user: UserConfig,
): void {
  const production = isProduction(compiler.options);
  const manifests = new WeakMap<object, Manifest>();
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const { processAssets } = compilation.hooks;
    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1;
    if (!user.publicPath) {
      processAssets.tap({ name: PLUGIN_NAME, stage }, () =>
        rootPageUrls(compilation, readBuild(compilation, findings.routes(compilation))),
      );
    }
    processAssets.tapPromise({ name: PLUGIN_NAME, stage: Infinity }, async () => {
      if (compilation.getStats().hasErrors()) return;
      const build = readBuild(compilation, findings.routes(compilation));
      warnOfRelativeUrls(compilation, build);
      const manifest = describeBuild(build);
      await compressFiles(compilation, build.files, manifest, options.compress ?? production);
      manifests.set(compilation, manifest);
      if (!production) return;
      const sizes = await measureTransfer(compilation, filesOfRoutes(build.site), manifest);
      const table = formatTable(routeCosts(build.site, sizes), 'Brotli');
      compilation.getLogger(PLUGIN_NAME).info(table);
    });
  });
  compiler.hooks.afterEmit.tapPromise({ name: PLUGIN_NAME, stage: 100 }, async (compilation) => {
    const manifest = manifests.get(compilation);
    if (!manifest || compilation.getStats().hasErrors()) return;
    const content = Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`);
    await new OutputFolder(compilation).write(MANIFEST_FILE, content);
  });
}
