import { plural } from '../../manifest/plural';
import { formatByteSize } from '../options/byte-size';

export interface Overrun {
  label: string;
  bytes: number;
  budget: number;
  packages: [name: string, bytes: number][];
}

export const messages = {
  overBudget: (overruns: Overrun[], others: number) =>
    [
      ...overruns.map(overrun),
      ...(others > 0
        ? [`${plural(others, 'more route')} ${others > 1 ? 'are' : 'is'} over budget.`]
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
