import { plural } from '../../manifest/plural';
import { formatByteSize } from '../options/byte-size';
import type { RouteCost } from './costs';

const MAX_ROWS = 20;

/** Every route; or, where there are many, the largest and one line for the others. */
export function formatTable(costs: RouteCost[], sizeHeading: string): string {
  const largestFirst = costs.toSorted((a, b) => b.bytes - a.bytes);
  const shown = costs.length > MAX_ROWS ? largestFirst.slice(0, MAX_ROWS / 2) : costs;
  const hasBudget = shown.some(({ budget }) => budget);

  const rows = [
    ['Route', 'Files', sizeHeading, ...(hasBudget ? ['Budget'] : [])],
    ...shown.map(({ label, files, bytes, budget }) => [
      label,
      String(files.length),
      formatByteSize(bytes),
      ...(hasBudget ? [budget ? formatByteSize(budget) : ''] : []),
    ]),
  ];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const lines = rows.map((row) =>
    row
      .map((cell, column) => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column]!))
      .join('  ')
      .trimEnd(),
  );

  const others = largestFirst.slice(shown.length).map(({ bytes }) => formatByteSize(bytes));
  if (others.length > 0) {
    lines.push(`and ${plural(others.length, 'more route')}, from ${others.at(-1)} to ${others[0]}`);
  }
  return lines.join('\n');
}
