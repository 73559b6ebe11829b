import type { Manifest } from '../../manifest/types';
import type { Build } from '../common/build';
import type { OutputFile } from '../common/output-files';
import type { Description } from '../describe/types';
import type { H2SplitOptions } from '../options';
import { parseByteSize } from '../options/byte-size';
import { DEFAULTS } from '../options/defaults';
import type { TransferSizes } from '../release/compress';
import type { OutputFolder } from '../release/output-folder';
import type { Release } from '../release/types';
import { checkBudgets } from './budgets';
import { contentsOf } from './contents';
import { filesToMeasure, routeCosts } from './costs';
import { createReport, writeReport, type Report } from './file';
import type { Modules } from './modules';
import { formatTable } from './table';

export interface ReportStage {
  /** The name that the options give the HTML report, if they ask for one. */
  reportName?: string;
  /** Fails the build if a route is over its budget. */
  measure: (build: Build, input: ReportInput) => Promise<{ table?: string; report?: Report }>;
  write: typeof writeReport;
}

export interface ReportInput {
  description: Description;
  release: Pick<Release, 'compressed' | 'previous'>;
  modules: Modules;
  folder: OutputFolder;
  /** The stage's `reportName`, or another where several configs give the same. */
  reportName?: string;
  production: boolean;
  development: boolean;
}

type MeasureTransfer = (
  build: Build,
  files: OutputFile[],
  manifest: Manifest,
) => Promise<TransferSizes>;

export function reportStage(
  options: H2SplitOptions,
  measureTransfer: MeasureTransfer,
): ReportStage {
  const budget = options.budget === undefined ? undefined : parseByteSize(options.budget);
  return {
    reportName: options.report === true ? DEFAULTS.reportName : options.report || undefined,
    write: writeReport,

    async measure(build, input) {
      const { description, release, modules, folder, reportName, production } = input;
      const { manifest, pages, routes } = description;
      // Code that is not minified says nothing of what visitors will load.
      const limits = input.development ? undefined : { budget };
      const hasBudget = Boolean(limits && (budget ?? routes.find((route) => route.budget)));
      if (!production && !hasBudget && !reportName) return {};

      const files = filesToMeasure(description, Boolean(reportName));
      const wantsBrotli = release.compressed || hasBudget || Boolean(reportName);
      const sizes = wantsBrotli
        ? await measureTransfer(build, files, manifest)
        : new Map(files.map((file) => [file.name, file.size]));
      const costs = routeCosts(pages, sizes, limits);

      const contents = contentsOf(modules);
      const overrun = checkBudgets(costs, sizes, contents);
      if (overrun) build.log.error(overrun);

      const heading = wantsBrotli ? 'Brotli' : 'Uncompressed';
      const { previous } = release;
      const sources = { files, sizes, costs, contents, manifest, previous, modules };
      return {
        table: production && costs.length > 0 ? formatTable(costs, heading) : undefined,
        report: reportName ? createReport(reportName, sources, folder, build.log) : undefined,
      };
    },
  };
}
