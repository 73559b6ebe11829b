/** Prints a Markdown table. The first column is aligned left and the others right. */
function printTable(title, header, rows) {
  const lines = [header, ...rows].map((row) => row.map(formatCell));
  const widths = header.map((_, column) => Math.max(3, ...lines.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column ? ':' : '-').padStart(width, '-'));
  const pad = (cell, column) => cell[column ? 'padStart' : 'padEnd'](widths[column]);

  console.log(`\n### ${title}\n`);
  for (const row of lines.toSpliced(1, 0, rule)) console.log(`| ${row.map(pad).join(' | ')} |`);
}

/** Prints `{ figure, measured, bar, met }` rows. */
function printBars(title, bars) {
  const rows = bars.map(({ figure, measured, bar, met }) => [figure, measured, bar, met]);
  printTable(title, ['Figure', 'Measured', 'Bar', 'Met'], rows);
}

function formatCell(value = '') {
  if (typeof value === 'boolean') return value ? 'yes' : '**no**';
  return typeof value === 'number' ? Math.round(value).toLocaleString('en-US') : String(value);
}

function ratio(value, base, digits = 3) {
  return `${(value / base).toFixed(digits)}×`;
}

module.exports = { printTable, printBars, ratio };
