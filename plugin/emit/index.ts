import path from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import type { UserConfig } from '../bundler/webpack/user-config';
import type { H2SplitOptions } from '../options';
import { PLUGIN_NAME } from '../bundler/webpack/diagnostics';
import { readBuild } from './build';
import { publish } from './publish';
import { prepareRelease, type Findings, type Release } from './release';
import { previousRelease } from './releases';
import { reportNameOf, writeReport } from './report';
import { rootPageUrls } from './root-urls';
import { FolderShare } from './shared-folder';

export function emit(
  compiler: Compiler,
  options: H2SplitOptions,
  findings: Findings,
  user: UserConfig,
): void {
  const releases = new WeakMap<Compilation, Release>();
  const previousOf = previousRelease(compiler, options.previous);
  const share = new FolderShare(compiler, reportNameOf(options.report));
  const { PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE } = compiler.webpack.Compilation;
  const oncePagesExist = { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1 };
  const onceBytesAreFinal = { name: PLUGIN_NAME, stage: Infinity };

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.processAssets.tap(oncePagesExist, () => {
      if (user.output.has('publicPath')) return;
      rootPageUrls(compilation, readBuild(compilation, findings.routes(compilation)));
    });
    compilation.hooks.processAssets.tapPromise(onceBytesAreFinal, async () => {
      const previous = await previousOf(compilation);
      if (compilation.getStats().hasErrors()) return;
      const release = await prepareRelease(compilation, options, findings, previous, share);
      releases.set(compilation, release);
      share.announce(release);
    });
  });

  const deployed = options.previous && path.resolve(compiler.context, options.previous);
  publish(share, (compilation) => releases.get(compilation), deployed);

  // Also called when errors keep webpack from emitting, as a failed budget does.
  compiler.hooks.done.tapPromise({ name: PLUGIN_NAME, stage: -Infinity }, async (stats) => {
    const report = releases.get(stats.compilation)?.report;
    // Watch mode keeps the last compilation, and with it this release's buffers.
    releases.delete(stats.compilation);
    if (report) await writeReport(stats.compilation, report);
  });
}
