import { MANIFEST_FILE } from '../../manifest/types';
import { formatByteSize } from '../options/byte-size';
import type { Overrun } from './budgets';

const MAX_NAMES = 5;

export const messages = {
  relativeUrls: (path: string, document: string) =>
    `Route "${path}" shows ${document}, whose script and style URLs are relative, so a browser that opens it looks for them in the wrong folder.\n` +
    `Set output.publicPath to '/' (or to the folder that the site is served from), or give the page a <base href>.`,

  firstDeploy: (folder: string) =>
    `There is no ${MANIFEST_FILE} in "${folder}", which the option previous names, so this is a first deploy.`,
  previousIsFile: (folder: string) =>
    `The option previous names "${folder}", which is a file. Name the output folder now deployed.`,
  previousUnreadable: (folder: string, cause: string) =>
    `The option previous names "${folder}", whose files cannot be kept. ${cause}\n` +
    `Restore ${MANIFEST_FILE} there from the deployed site. Or delete it to start afresh: tabs that are open then lose their files.`,
  damaged: (names: string[]) =>
    `In the folder that the option previous names, these files are missing or not as they were built: ${listOf(names)}.\n` +
    `They are neither kept nor used for deltas, so an open tab that asks for one will fail. Copy the deployed folder again, unchanged, and build again.`,
  unhashed: (names: string[]) =>
    `The option previous cannot keep these files for open tabs, as their names have no hash: ${listOf(names)}.\n` +
    `Put [contenthash] in output.filename, and in the filename of MiniCssExtractPlugin.`,
  reusedNames: (names: string[]) =>
    `These files have the same hashed name as in the previous release, but other bytes: ${listOf(names)}.\n` +
    `Returning visitors will keep the old ones. Use [contenthash] in file names, and leave optimization.realContentHash on.`,

  overBudget: (overruns: Overrun[], others: number) =>
    [
      ...overruns.map(overrun),
      ...(others > 0
        ? [`${others} more ${others > 1 ? 'routes are' : 'route is'} over budget.`]
        : []),
      'Load what a route does not need at once with import(), or raise its budget. The option report shows why each module is there.',
    ].join('\n'),

  reportAt: (file: string) => `Report: ${file}`,
  reportClash: (name: string) =>
    `The option report names "${name}", but the build has a file of that name. Give the report another.`,
  reportUnwritable: (file: string, reason: string) =>
    `The report cannot be written to ${file} (${reason}). Give the option report the name of a file, such as 'report.html'.`,
};

function overrun({ label, bytes, budget, packages }: Overrun): string {
  const largest = packages.map(([name, size]) => `${name} ${formatByteSize(Math.round(size))}`);
  return (
    `Route "${label}" loads ${formatByteSize(bytes)} compressed, which is ${formatByteSize(bytes - budget)} over its budget of ${formatByteSize(budget)}.\n` +
    `  Largest parts (estimated): ${largest.join(', ')}`
  );
}

function listOf(names: string[]): string {
  const others = names.length - MAX_NAMES;
  return names.slice(0, MAX_NAMES).join(', ') + (others > 0 ? ` and ${others} more` : '');
}
