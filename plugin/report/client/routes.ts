import { plural } from '../../../manifest/plural';
import type { ReportFile, ReportRoute } from '../types';
import { button, focusWithin, h, percent, searchBox, size } from './dom';
import {
  byReach,
  data,
  excessOf,
  filesOf,
  reachOf,
  REACH_NAMES,
  routesOf,
  updateOf,
} from './model';
import { openFile, openRoute } from './panels';
import { fileLabel } from './parts';

const PAGE = 50;

type Order = (a: ReportRoute, b: ReportRoute) => number;

const ORDERS: Record<string, Order> = {
  'Largest first': (a, b) => b.bytes - a.bytes,
  'By path': () => 0,
  ...(data.hasPrevious && {
    'Most changed first': (a, b) => updateOf(filesOf(b), 'delta') - updateOf(filesOf(a), 'delta'),
  }),
};

/** A budget far above every route would squeeze all the bars. */
const largest = Math.max(...data.routes.map((route) => route.bytes));
const scale = Math.max(
  largest,
  ...data.routes.map(({ budget = 0 }) => budget).filter((budget) => budget < 1.5 * largest),
);

/** A bar for each route, beside the grid of routes by the files that they share. */
export function routesSection(): HTMLElement {
  let [filter, limit] = ['', PAGE];
  const view = h('div', { class: 'scroll' });
  const status = h('span', { class: 'note', role: 'status' });

  const draw = (): void => {
    const routes = data.routes
      .filter((route) => route.label.toLowerCase().includes(filter))
      .sort(ORDERS[order.value]);
    view.replaceChildren(table(routes.slice(0, limit)));
    status.textContent = `${Math.min(limit, routes.length)} of ${plural(data.routes.length, 'route')}`;
    more.hidden = routes.length <= limit;
  };
  const more = button('Show more routes', () => {
    const next = limit;
    limit *= 3;
    draw();
    focusWithin(view.querySelector('tbody')!.rows[next]!);
  });
  const options = Object.keys(ORDERS).map((name) => h('option', {}, name));
  const order = h('select', { 'aria-label': 'Order of routes', change: draw }, options);
  const search = searchBox('Filter routes', (text) => {
    filter = text;
    draw();
  });

  draw();
  return h(
    'section',
    { id: 'routes' },
    h('header', {}, h('h2', {}, 'What each route loads'), search, order),
    view,
    h('footer', {}, legend(), status, more),
  );
}

function table(routes: ReportRoute[]): HTMLElement {
  const shared = [...new Set(routes.flatMap(filesOf))].filter(isShared).sort(byReach);
  const heading = (label: string, style?: string): HTMLElement =>
    h('th', { scope: 'col', class: style }, label);
  const fileHeading = (file: ReportFile): HTMLElement => {
    const open = button(fileLabel(file), () => openFile(file), `${file.name}, ${size(file.bytes)}`);
    return h('th', { scope: 'col', class: 'file' }, open);
  };

  const headings = [
    heading('Route'),
    heading('First visit, compressed', 'wide'),
    heading('Size', 'size'),
    data.hasPrevious && heading('This deploy', 'size'),
    ...shared.map(fileHeading),
    heading('Own files', 'size'),
  ];
  const rows = routes.map((route) => row(route, shared));
  return h('table', {}, h('thead', {}, h('tr', {}, headings)), h('tbody', {}, rows));
}

function row(route: ReportRoute, shared: ReportFile[]): HTMLElement {
  const files = filesOf(route);
  const excess = excessOf(route);
  const cell = (file: ReportFile): HTMLElement => {
    const mark = { class: reachOf(file), role: 'img', 'aria-label': 'loads', title: file.name };
    return h('td', { class: 'cell' }, files.includes(file) && h('i', mark));
  };
  const withoutDeltas = `${size(updateOf(files, 'whole'))} without deltas`;

  return h(
    'tr',
    {},
    h(
      'th',
      { scope: 'row' },
      button(route.label, () => openRoute(route), route.label),
    ),
    h('td', {}, bar(route, files)),
    h('td', { class: 'size' }, excess > 0 && h('b', {}, `${size(excess)} over`), size(route.bytes)),
    data.hasPrevious &&
      h('td', { class: 'size', title: withoutDeltas }, size(updateOf(files, 'delta'))),
    shared.map(cell),
    h('td', { class: 'size' }, String(files.filter((file) => !isShared(file)).length)),
  );
}

function bar({ budget }: ReportRoute, files: ReportFile[]): HTMLElement {
  const segments = files.toSorted(byReach).map((file) =>
    h('i', {
      class: reachOf(file),
      style: `width:${percent(file.bytes, scale)}`,
      title: `${file.name}, ${size(file.bytes)}`,
    }),
  );
  const limit =
    budget !== undefined &&
    budget <= scale &&
    h('u', { style: `left:${percent(budget, scale)}`, title: `Budget: ${size(budget)}` });
  const label = plural(files.length, 'file') + (budget ? `, budget ${size(budget)}` : '');
  return h('div', { class: 'bar', role: 'img', 'aria-label': label }, segments, limit);
}

function legend(): HTMLElement {
  const hasBudget = data.routes.some(({ budget = Infinity }) => budget <= scale);
  return h(
    'ul',
    { class: 'legend' },
    Object.entries(REACH_NAMES).map(([reach, name]) => h('li', {}, h('i', { class: reach }), name)),
    hasBudget && h('li', {}, h('u'), 'Budget'),
  );
}

function isShared(file: ReportFile): boolean {
  return routesOf(file).length > 1;
}
