import { plural } from '../../../manifest/plural';
import type { ReportFile, ReportRoute } from '../types';
import { button, h, searchBox, size } from './dom';
import { data, excessOf, filesOf, packagesOf, updateOf } from './model';
import { fileList, loadedBy, moduleList, noteOf, packageList } from './parts';

const ESTIMATE = 'Sizes within a file are estimates, by each module’s share of the source.';

export function openRoute(route: ReportRoute): void {
  const files = filesOf(route);
  const facts = [
    `${size(route.bytes)} in ${plural(files.length, 'file')}`,
    route.budget && `budget ${size(route.budget)}`,
    excessOf(route) && `${size(excessOf(route))} over`,
    data.hasPrevious &&
      `this deploy: ${size(updateOf(files, 'delta'))}, or ${size(updateOf(files, 'whole'))} without deltas`,
  ];

  const modules = files.flatMap((file) => file.shares).sort((a, b) => b[1] - a[1]);
  const results = h('div', {}, packageList(packagesOf(files), route));
  const search = searchBox('Find a module', (text) => {
    const found = modules.filter(([i]) => data.modules[i]!.name.toLowerCase().includes(text));
    if (!text) results.replaceChildren(packageList(packagesOf(files), route));
    else if (found.length > 0) results.replaceChildren(moduleList(found, route));
    else results.replaceChildren(h('p', { class: 'note' }, 'This route loads no such module.'));
  });

  openPanel(route.label, facts.filter(Boolean).join(' · '), [
    h('h3', {}, 'Files, in loading order'),
    fileList(files, route),
    h('header', {}, h('h3', {}, 'Packages, and why they are here'), search),
    results,
    h('p', { class: 'note' }, `Open a module for its chain of imports. ${ESTIMATE}`),
  ]);
}

export function openFile(file: ReportFile): void {
  const facts = `${size(file.bytes)} compressed, ${size(file.size)} on disk · ${noteOf(file)}`;
  openPanel(file.name, facts, [
    loadedBy(file),
    h('h3', {}, 'Packages'),
    packageList(packagesOf([file])),
    h('p', { class: 'note' }, ESTIMATE),
  ]);
}

/** A modal dialog keeps the focus inside, closes on Escape, and gives the focus back. */
function openPanel(title: string, facts: string, content: (Node | undefined)[]): void {
  const heading = h('h2', { id: 'panel-title' }, h('code', {}, title));
  const close = button('Close', () => panel.close());
  const body = h('div', {}, h('header', {}, heading, close), h('p', {}, facts), content);
  const panel: HTMLDialogElement = h(
    'dialog',
    { 'aria-labelledby': heading.id, close: () => panel.remove() },
    body,
  );
  panel.addEventListener('click', ({ target }) => target === panel && panel.close());
  document.body.append(panel);
  panel.showModal();
}
