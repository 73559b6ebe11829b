import type { Compilation, Compiler } from 'webpack';
import type { ReportStage } from '../../../report';
import type { Report } from '../../../report/file';
import { buildOf } from '../build';
import { PLUGIN_NAME } from '../diagnostics';
import { ONCE_BYTES_ARE_FINAL, type Releases } from '../release';
import { isProduction } from '../user-config';
import { readModules, type Findings } from './modules';
import { printTable } from './print-table';

export function reportOnBuilds(
  compiler: Compiler,
  stage: ReportStage,
  releases: Releases,
  findings: Findings,
): void {
  const reports = new WeakMap<Compilation, Report>();
  const reportName = stage.reportName ? releases.share.reserve(stage.reportName) : undefined;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.processAssets.tapPromise(ONCE_BYTES_ARE_FINAL, async () => {
      const prepared = releases.prepared(compilation);
      if (!prepared) return;
      const { table, report } = await stage.measure(buildOf(compilation), {
        ...prepared,
        modules: readModules(compilation, findings),
        folder: releases.folder(compilation),
        reportName: reportName?.(),
        production: isProduction(compilation.options),
        development: compilation.options.mode === 'development',
      });
      if (table) printTable(compilation, table);
      if (report) reports.set(compilation, report);
    });
  });

  // Also called when errors keep webpack from emitting, as a failed budget does.
  compiler.hooks.done.tapPromise({ name: PLUGIN_NAME, stage: -Infinity }, async (stats) => {
    const { compilation } = stats;
    const report = reports.get(compilation);
    if (!report) return;
    reports.delete(compilation);
    const { log } = buildOf(compilation);
    await stage.write(report, releases.folder(compilation), { failed: stats.hasErrors() }, log);
  });
}
