import type { Compilation, Module } from 'webpack';
import type { Manifest } from '../../manifest/types';
import { isProduction } from '../bundler/webpack/user-config';
import type { H2SplitOptions } from '../options';
import { parseByteSize } from '../options/byte-size';
import type { Output } from '../release/replaces';
import type { WebpackRoute as Route } from '../bundler/webpack/routes/types';
import type { SplitDecision } from '../split/decisions';
import { diagnostic, type PerBuild } from '../bundler/webpack/diagnostics';
import type { PolyfillUse } from '../transpile';
import { checkBudgets } from './budgets';
import { outputOf, readBuild } from './build';
import { compressFiles, measureTransfer } from './compress';
import { readContents } from './contents';
import { filesToMeasure, routeCosts } from './costs';
import { describeBuild } from './describe';
import { printTable } from './print-table';
import { ownPartOf, succeed } from './releases';
import type { Previous } from './releases/previous';
import { createReport, type Report } from './report';
import { warnOfRelativeUrls } from './root-urls';
import type { FolderShare } from './shared-folder';
import { formatTable } from './table';

export interface Findings {
  routes: PerBuild<Route[]>;
  decisions: PerBuild<SplitDecision<Module>[]>;
  polyfills: PerBuild<PolyfillUse[]>;
}

/** What a compilation adds to webpack's own assets. */
export interface Release {
  manifest: Manifest;
  /** Files of earlier releases. They are no assets, or other plugins would rework them. */
  carried: ReadonlyMap<string, Buffer>;
  output: Output;
  report?: Report;
}

/** Describes, compresses and judges the compilation's final assets. */
export async function prepareRelease(
  compilation: Compilation,
  options: H2SplitOptions,
  findings: Findings,
  deployed: Previous | undefined,
  share: FolderShare,
): Promise<Release> {
  const production = isProduction(compilation.options);
  const { compress = production } = options;
  const report = share.freeReportName();
  const routes = findings.routes(compilation);

  const build = readBuild(compilation, routes);
  warnOfRelativeUrls(compilation, build);
  const manifest = describeBuild(build);
  const output = outputOf(build);
  const previous = deployed && (await ownPartOf(deployed, compilation, output, share.hasSiblings));
  await compressFiles(compilation, build.files, manifest, { compress, previous });
  const carried = previous
    ? await succeed(compilation, previous, { build, manifest }, { ...options, compress })
    : new Map();

  // Code that is not minified says nothing of what visitors will load.
  const judged = compilation.options.mode !== 'development';
  const budget = options.budget === undefined ? undefined : parseByteSize(options.budget);
  const hasBudget = judged && Boolean(budget ?? routes.find((route) => route.budget));
  const wantsBrotli = compress || hasBudget || Boolean(report);
  if (!production && !hasBudget && !report) return { manifest, carried, output };

  const files = filesToMeasure(build, Boolean(report));
  const sizes = wantsBrotli
    ? await measureTransfer(compilation, files, manifest)
    : new Map(files.map((file) => [file.name, file.size]));
  const costs = routeCosts(build.site, sizes, judged ? { budget } : undefined);
  if (production && costs.length > 0) {
    const table = formatTable(costs, wantsBrotli ? 'Brotli' : 'Uncompressed');
    printTable(compilation, table);
  }

  const contents = readContents(compilation);
  const overrun = checkBudgets(costs, sizes, contents);
  if (overrun) compilation.errors.push(diagnostic(compilation, overrun));
  if (!report) return { manifest, carried, output };

  return {
    manifest,
    carried,
    output,
    report: createReport(compilation, report, {
      ...{ files, sizes, costs, contents, manifest, routes },
      previous: previous?.manifest,
      decisions: findings.decisions(compilation),
      polyfills: findings.polyfills(compilation),
    }),
  };
}
