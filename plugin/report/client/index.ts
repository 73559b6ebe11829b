import { listOf, plural } from '../../../manifest/plural';
import { sum } from '../../common/collections';
import { disclosure, h, shortList, size } from './dom';
import { data, excessOf, filesOf, reachOf, updateOf } from './model';
import { fileList, moduleLabel, shortPath } from './parts';
import { routesSection } from './routes';

const LIMIT = 10;

document
  .querySelector('main')!
  .append(
    h('h1', {}, 'Route report'),
    ...(data.routes.length > 0
      ? [summary(), routesSection()]
      : [h('p', {}, 'No route of this build loads a file.')]),
    filesSection(),
    decisionsSection(),
    polyfillsSection(),
  );

function summary(): HTMLElement {
  const routes = data.routes.toSorted((a, b) => a.bytes - b.bytes);
  const common = data.files.filter((file) => reachOf(file) === 'all');
  const budgeted = routes.filter((route) => route.budget);
  const over = budgeted.filter(excessOf);
  const mostToUpdate = (way: 'delta' | 'whole'): string =>
    size(Math.max(...routes.map((route) => updateOf(filesOf(route), way))));

  return h(
    'dl',
    {},
    tile(
      'Median route',
      size(routes[routes.length >> 1]!.bytes),
      `of ${plural(routes.length, 'route')}`,
    ),
    tile('Largest route', size(routes.at(-1)!.bytes), routes.at(-1)!.label),
    tile('On every route', size(sum(common, (file) => file.bytes)), plural(common.length, 'file')),
    data.hasPrevious &&
      tile(
        'This deploy, at most',
        mostToUpdate('delta'),
        `${mostToUpdate('whole')} without deltas`,
      ),
    budgeted.length > 0 &&
      tile(
        'Over budget',
        String(over.length),
        `of ${plural(budgeted.length, 'route')}`,
        over.length > 0,
      ),
  );
}

function tile(name: string, value: string, note: string, isBad = false): HTMLElement {
  const description = h('dd', {}, h('strong', {}, value), h('span', { class: 'note' }, note));
  return h('div', { class: isBad ? 'bad' : undefined }, h('dt', {}, name), description);
}

function filesSection(): HTMLElement {
  const files = data.files.toSorted((a, b) => b.bytes - a.bytes);
  return section('files', 'What is in each file', files.length > 0 && fileList(files), 'No files.');
}

function decisionsSection(): HTMLElement {
  const list = shortList(data.decisions, LIMIT, ({ action, modules, reason }) =>
    disclosure(
      [
        h('span', { class: 'badge' }, action),
        h('code', { class: 'subject' }, listOf(modules.map(moduleLabel), 1)),
        h('span', { class: 'text' }, reason),
      ],
      () => names(modules.map(moduleLabel)),
    ),
  );
  const title = 'What was copied or merged, and why';
  return section('decisions', title, data.decisions.length > 0 && list, 'Nothing was.');
}

function polyfillsSection(): HTMLElement {
  const list = shortList(data.polyfills, LIMIT, ({ name, causes }) => {
    const note = listOf(causes.map(shortPath), 1);
    return disclosure([h('code', {}, name), h('span', { class: 'note' }, note)], () =>
      names(causes.map(shortPath)),
    );
  });
  const title = 'Which code needs each polyfill';
  return section('polyfills', title, data.polyfills.length > 0 && list, 'The build has none.');
}

function names(list: string[]): HTMLElement {
  return shortList(list, LIMIT, (name) => h('div', { class: 'row' }, h('code', {}, name)));
}

function section(id: string, title: string, body: Node | false, empty: string): HTMLElement {
  const header = h('header', {}, h('h2', {}, title));
  return h('section', { id }, header, body || h('p', { class: 'note' }, empty));
}
