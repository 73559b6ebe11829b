const { printBars, printTable, ratio } = require('../table');
const { bytesOf, isScript, mean } = require('./sizes');

const MOST_SCRIPT_REQUESTS = 12;
const FLOOR_GOAL = 1.02;

/** The figures of one side, counting only the files that pass `counts`. */
function summarize({ cold, tour, edits }, sampled, counts) {
  const size = (files) => bytesOf(files.filter(counts));
  const held = new Set(tour.map(({ id }) => id));
  const refetched = (files) => files && size(files.filter(({ id }) => !held.has(id)));
  const requests = Object.values(cold).map((files) => files.filter(counts).length);
  return {
    cold: mean(Object.values(cold).map(size)),
    sampledCold: mean(sampled.map((path) => size(cold[path]))),
    tour: size(tour),
    meanRequests: mean(requests).toFixed(1),
    mostRequests: Math.max(...requests),
    oneLine: refetched(edits.oneLine),
    newImport: refetched(edits.newImport),
  };
}

function printBytes(app, { floor, results }) {
  const sampled = Object.keys(floor.cold);
  const coldFloor = mean(Object.values(floor.cold));
  const figuresOf = (counts) =>
    results.map((side) => ({ ...side, ...summarize(side, sampled, counts) }));
  const scripts = figuresOf(isScript);
  const tail = (side) => [
    `${side.meanRequests} / ${side.mostRequests}`,
    side.oneLine,
    side.newImport,
  ];
  const tailHeader = ['Requests, mean / most', 'One-line edit', 'New import'];

  printTable(
    `${app.name}: scripts`,
    ['Side', 'Mean cold', '× floor', 'Tour', '× floor', ...tailHeader],
    scripts.map((side) => [
      side.label,
      ...[side.cold, ratio(side.sampledCold, coldFloor)],
      ...[side.tour, ratio(side.tour, floor.tour)],
      ...tail(side),
    ]),
  );
  const [coldText, tourText] = [coldFloor, floor.tour].map((bytes) =>
    Math.round(bytes).toLocaleString('en-US'),
  );
  console.log(
    `\nFloor: ${coldText} cold, on ${sampled.length} of ${app.routes.length} routes; ${tourText} for the tour.`,
  );

  printTable(
    `${app.name}: scripts, styles and the page`,
    ['Side', 'Mean cold', 'Tour', ...tailHeader],
    figuresOf(() => true).map((side) => [side.label, side.cold, side.tour, ...tail(side)]),
  );

  const ours = scripts.find(({ name }) => name === 'ours');
  const peers = scripts.filter(({ isWebpackPeer }) => isWebpackPeer);
  if (ours && peers.length > 0) printBars(`${app.name}: bars`, barsFor(ours, peers, coldFloor));
}

function barsFor(ours, peers, coldFloor) {
  function againstBestPeer(figure, key) {
    const [best] = peers.toSorted((a, b) => a[key] - b[key]);
    const bar = `at most 1× the best peer (${best.label})`;
    return { figure, measured: ratio(ours[key], best[key], 4), bar, met: ours[key] <= best[key] };
  }
  return [
    againstBestPeer('Mean cold bytes', 'cold'),
    {
      figure: 'Mean cold bytes',
      measured: ratio(ours.sampledCold, coldFloor),
      bar: `toward ${FLOOR_GOAL}× the floor`,
      met: ours.sampledCold <= FLOOR_GOAL * coldFloor,
    },
    againstBestPeer('Tour bytes', 'tour'),
    ...(ours.oneLine === undefined
      ? []
      : [againstBestPeer('Bytes after a one-line edit', 'oneLine')]),
    {
      figure: 'Script requests for any route',
      measured: ours.mostRequests,
      bar: `at most ${MOST_SCRIPT_REQUESTS}`,
      met: ours.mostRequests <= MOST_SCRIPT_REQUESTS,
    },
  ];
}

/** The files behind the figures, for whoever tunes the planner. */
function printFiles(app, { label, cold, tour, edits }) {
  const visits = Object.values(cold);
  const lacks = (files, id) => !files.some((file) => file.id === id);
  printTable(
    `${app.name}: the files of ${label}`,
    ['File', 'Bytes', `Routes, of ${visits.length}`, 'Changed by'],
    tour.map(({ name, id, bytes }) => [
      name,
      bytes,
      visits.filter((files) => !lacks(files, id)).length,
      Object.keys(edits)
        .filter((kind) => lacks(edits[kind], id))
        .join(', '),
    ]),
  );
}

module.exports = { printBytes, printFiles };
