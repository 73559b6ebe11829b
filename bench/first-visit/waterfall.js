// Draws the requests of two visits on one time axis, as SVG.
const fs = require('node:fs');
const path = require('node:path');

const [WIDTH, LEFT, RIGHT, ROW] = [720, 130, 610, 15];
const TICK_MS = 200;
// Middle tones on no background, which show on a light page and on a dark one.
const INK = '#767e88';
const RENDERED = '#2a9d55';
const KINDS = {
  page: { label: 'The page', color: '#8c959f' },
  entry: { label: 'Files that the page names', color: '#3b82e0' },
  route: { label: "The route's files", color: '#e07b1f' },
};

const escape = (words) => words.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const text = (x, y, words, more = '') => `<text x="${x}" y="${y}" ${more}>${escape(words)}</text>`;
const box = (from, to, y, color, more = '') =>
  `<rect x="${from}" y="${y - 9}" width="${Math.max(2, to - from)}" height="10" fill="${color}" ${more}/>`;

/** The page, scripts and styles that had arrived when it rendered. */
function rowsOf({ dist, code: [page, ...files] }) {
  const html = fs.readFileSync(path.join(dist, 'index.html'), 'utf8');
  const rowOf = (file) => ({
    ...file,
    name: path.basename(file.path).replace(/\.[\da-f]{8}\./, '.'),
    kind: html.includes(file.path) ? KINDS.entry : KINDS.route,
  });
  return [{ ...page, name: page.path, kind: KINDS.page }, ...files.map(rowOf)];
}

function panel(visit, top, xOf) {
  const rows = rowsOf(visit);
  const bottom = top + rows.length * ROW + 8;
  const bars = rows.flatMap(({ name, kind, asked, firstByte, lastByte }, index) => {
    const y = top + (index + 1) * ROW + 3;
    return [
      text(LEFT - 8, y, name, 'text-anchor="end"'),
      box(xOf(asked), xOf(firstByte), y, kind.color, 'opacity=".35"'),
      box(xOf(firstByte), xOf(lastByte), y, kind.color),
    ];
  });
  const x = xOf(visit.ms);
  const shapes = [
    text(0, top, visit.title, 'font-size="14" font-weight="600"'),
    ...bars,
    `<path d="M${x} ${top + 6}V${bottom}" stroke="${RENDERED}" stroke-width="2"/>`,
    text(x + 6, top + 18, 'Rendered', `fill="${RENDERED}" font-weight="600"`),
    text(x + 6, top + 33, `at ${Math.round(visit.ms)} ms`, `fill="${RENDERED}" font-weight="600"`),
  ];
  return { shapes, bottom };
}

function axis(y, mostMs, xOf) {
  const ticks = Array.from({ length: mostMs / TICK_MS + 1 }, (_, index) => index * TICK_MS);
  const marks = ticks.map((ms) => `M${xOf(ms)} ${y}v4`).join('');
  return [
    `<path d="M${LEFT} ${y}H${RIGHT}${marks}" stroke="${INK}"/>`,
    ...ticks.map((ms) => text(xOf(ms), y + 17, ms ? `${ms}` : '0 ms', 'text-anchor="middle"')),
  ];
}

function legend(y) {
  let x = LEFT;
  return Object.values(KINDS).flatMap(({ label, color }) => {
    const shapes = [box(x, x + 10, y, color), text(x + 15, y, label)];
    x += 40 + 6 * label.length;
    return shapes;
  });
}

/** Each of `visits` is `{ title, dist, ms, code }`. */
function drawWaterfalls(visits, caption) {
  const mostMs = Math.max(...visits.map(({ ms }) => ms));
  const xOf = (ms) => Math.round(LEFT + ((RIGHT - LEFT) * ms) / mostMs);
  const shapes = [];
  let y = -8;
  for (const visit of visits) {
    const drawn = panel(visit, y + 24, xOf);
    shapes.push(...drawn.shapes);
    y = drawn.bottom;
  }
  shapes.push(...axis(y + 6, mostMs, xOf), ...legend(y + 46));
  shapes.push(text(LEFT, y + 64, `${caption} Pale is waiting, solid is receiving.`));

  const size = `width="${WIDTH}" height="${y + 72}" viewBox="0 0 ${WIDTH} ${y + 72}"`;
  const font = `font-family="system-ui, sans-serif" font-size="12" fill="${INK}"`;
  const summary = visits.map(({ title, ms }) => `${title}: rendered at ${Math.round(ms)} ms.`);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font} role="img">`,
    `<title>${summary.join(' ')}</title>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

module.exports = { drawWaterfalls };
