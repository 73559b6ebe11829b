const { mean, median } = require('../split/sizes');
const { printBars, printTable, ratio } = require('../table');

/** The most time to render at 100 ms, as a share of the baseline's. */
const NO_SUSPENSE = { plain: 0.88, inline: 0.72 };
const SUSPENSE = { plain: 0.76, inline: 0.62 };
const AIMS = {
  demo: NO_SUSPENSE,
  generated: NO_SUSPENSE,
  'demo-suspense': SUSPENSE,
  'generated-suspense': SUSPENSE,
};

/** The page, and the scripts and styles that had arrived when it rendered. */
function codeOf({ ms, requests }) {
  const [page, ...files] = requests;
  return [page, ...files.filter((file) => /\.(m?js|css)$/.test(file.path) && file.lastByte <= ms)];
}

/** `visits` holds a list of rounds for each route. A figure is the mean of the routes' medians. */
function summarize({ visits, ...side }) {
  const medians = (figure) => visits.map((rounds) => median(rounds.map(figure)));
  const bytesOf = (visit) => codeOf(visit).reduce((sum, { bytes }) => sum + bytes, 0);
  const byRoute = medians(({ first }) => first.ms);
  return {
    ...side,
    visits,
    byRoute,
    ms: mean(byRoute),
    bytes: mean(medians(({ first }) => bytesOf(first))),
    requests: mean(medians(({ first }) => codeOf(first).length)),
    repeatMs: visits[0][0].repeat && mean(medians(({ repeat }) => repeat.ms)),
  };
}

function printTimes({ variant, link, sides }) {
  const rows = sides.map(summarize);
  const baseline = rows.find(({ name }) => name === 'baseline');
  const timeCells = (row, key) => (row[key] ? [row[key], ratio(row[key], baseline[key], 2)] : []);
  const title = `${variant.name} at ${link.label}`;
  printTable(
    `${title}: time to render`,
    [
      ...['Side', 'First visit, ms', 'Share', 'Bytes', 'Requests'],
      ...(baseline.repeatMs ? ['Repeat visit, ms', 'Share'] : []),
      'Each route, ms',
    ],
    rows.map((row) => [
      ...[row.label, ...timeCells(row, 'ms'), row.bytes, row.requests.toFixed(1)],
      ...timeCells(row, 'repeatMs'),
      row.byRoute.map(Math.round).join(' / '),
    ]),
  );

  const tabs = sides.flatMap(({ visits }) => visits.flat().flatMap(Object.values));
  const busy = tabs.filter(({ wasRested }) => !wasRested).length;
  console.log(`\nRoutes: ${variant.routes.map(({ url }) => url).join(', ')}.`);
  if (busy > 0) console.log(`**${busy} of ${tabs.length} visits began on a busy machine.**`);

  const aims = (link.roundTripMs === 100 && AIMS[variant.name]) || {};
  const bars = rows
    .filter(({ isOurs }) => isOurs)
    .map(({ name, label, ms }) => ({
      figure: label,
      measured: ratio(ms, baseline.ms),
      bar: `at most ${(aims[name] ?? 1).toFixed(2)}×`,
      met: ms <= (aims[name] ?? 1) * baseline.ms,
    }));
  if (bars.length > 0) printBars(`${title}: bars`, bars);
  return { variant, link, rows };
}

/** One table of all that `printTimes` returned, with each side as a share of the baseline. */
function printShares(results) {
  const labels = [...new Set(results.flatMap(({ rows }) => rows.slice(1).map((it) => it.label)))];
  printTable(
    'Time to render a first visit',
    ['App', 'Link', 'Baseline, ms', ...labels],
    results.map(({ variant, link, rows: [baseline, ...rest] }) => [
      ...[variant.name, `${link.roundTripMs} ms`, baseline.ms],
      ...labels.map((label) => {
        const side = rest.find((it) => it.label === label);
        return side ? ratio(side.ms, baseline.ms, 2) : 'none';
      }),
    ]),
  );
}

/** The requests of each side's last visit to each route. */
function printTraces({ variant, link, sides }) {
  for (const [index, route] of variant.routes.entries()) {
    for (const { label, visits } of sides) {
      for (const [kind, { ms, fallbackMs, requests }] of Object.entries(visits[index].at(-1))) {
        const rows = requests.map((it) => [
          ...[it.path, it.asked, it.firstByte, it.lastByte],
          ...[it.bytes, it.initiator],
        ]);
        if (fallbackMs) rows.push(['**Fallback shown**', fallbackMs, '', '', '', '']);
        printTable(
          `${variant.name} ${route.url} at ${link.label}: ${label}, ${kind} visit`,
          ['Request', 'Asked, ms', 'First byte', 'Last byte', 'Bytes', 'Asked by'],
          [...rows, ['**Rendered**', ms, '', '', '', '']].sort((a, b) => a[1] - b[1]),
        );
      }
    }
  }
}

module.exports = { codeOf, printShares, printTimes, printTraces };
