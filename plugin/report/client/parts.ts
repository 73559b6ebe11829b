import { plural } from '../../../manifest/plural';
import type { ReportFile, ReportRoute } from '../types';
import { disclosure, h, percent, shortList, size } from './dom';
import { chainTo, data, packagesOf, reachOf, routesOf, type PackageShare } from './model';

const LIMIT = 12;

/** Each file opens into its packages. With a `route`, each module opens into its chain of imports. */
export function fileList(files: ReportFile[], route?: ReportRoute): HTMLElement {
  const largest = Math.max(...files.map((file) => file.bytes));
  return shortList(files, route ? Infinity : LIMIT, (file) =>
    disclosure(measured(file.name, noteOf(file), file.bytes, largest, toneOf(file)), () => [
      !route && loadedBy(file),
      packageList(packagesOf([file]), route),
    ]),
  );
}

export function loadedBy(file: ReportFile): HTMLElement | undefined {
  const routes = routesOf(file);
  if (routes.length === 0 || reachOf(file) === 'all') return undefined;
  return h(
    'div',
    { class: 'tags' },
    'Loaded by',
    shortList(routes, LIMIT, ({ label }) => h('code', {}, label)),
  );
}

export function packageList(packages: PackageShare[], route?: ReportRoute): HTMLElement {
  return shortList(packages, LIMIT, ({ name, bytes, modules }) =>
    disclosure(measured(name, plural(modules.length, 'module'), bytes, packages[0]!.bytes), () =>
      moduleList(modules, route),
    ),
  );
}

export function moduleList(modules: PackageShare['modules'], route?: ReportRoute): HTMLElement {
  return shortList(modules, LIMIT, ([module, bytes]) => {
    const row = measured(moduleLabel(module), '', bytes, modules[0]![1]);
    return route ? disclosure(row, () => chain(module, route)) : h('div', { class: 'row' }, row);
  });
}

export function moduleLabel(module: number): string {
  return shortPath(data.modules[module]!.name);
}

/** `react/index.js` says as much as the path to it. */
export function shortPath(path: string): string {
  return path.replace(/.*node_modules\//, '');
}

/** A chunk's number says nothing, so such a file goes by the largest thing in it. */
export function fileLabel(file: ReportFile): string {
  const [largest] = packagesOf([file]);
  if (!largest || !/(^|\/)\d+\.\w+$/.test(file.stem)) return file.stem;
  const { name } = data.modules[largest.modules[0]![0]]!;
  return name.includes('node_modules/') ? largest.name : name.replace(/.*\//, '');
}

export function noteOf(file: ReportFile): string {
  const { length } = routesOf(file);
  const unlisted = file.conditional ? 'older browsers only' : 'on demand';
  const users = length > 0 ? plural(length, 'route') : unlisted;
  if (!file.update?.whole) return users;
  const { delta, whole } = file.update;
  return `${users} · ${delta < whole ? `delta ${size(delta)}` : 'new'}`;
}

function toneOf(file: ReportFile): string {
  return routesOf(file).length > 0 ? reachOf(file) : 'part';
}

function chain(target: number, route: ReportRoute): HTMLElement {
  const steps = chainTo(target, route);
  if (!steps) {
    const { name, package: owner } = data.modules[target]!;
    const merges = data.decisions.filter(({ action }) => action === 'merged');
    const merged = merges.find(({ modules }) => modules.includes(target))?.reason ?? '';
    const why =
      name === owner
        ? 'The build adds this itself.'
        : `No import of this route leads here: the module comes with its file. ${merged}`;
    return h('p', { class: 'chain' }, why);
  }
  return h(
    'ol',
    { class: 'chain', 'aria-label': 'Chain of imports' },
    steps.map(({ module, lazy }, index) =>
      h(
        'li',
        {},
        h('span', { class: 'note' }, index === 0 ? 'entry' : lazy ? 'import()' : 'imports'),
        h('code', {}, moduleLabel(module)),
      ),
    ),
  );
}

function measured(name: string, note: string, bytes: number, of: number, tone = 'part'): Node[] {
  return [
    h('code', {}, name),
    h('span', { class: 'note' }, note),
    h('span', { class: 'meter' }, h('i', { class: tone, style: `width:${percent(bytes, of)}` })),
    h('span', { class: 'size' }, size(bytes)),
  ];
}
