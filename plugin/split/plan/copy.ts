import { sum } from './collections';
import type { CostModel } from './cost';
import type { Group } from './group';
import { mayJoinPage, type File, type Layout } from './layout';

/** Moves groups out of shared `files` and into each page that needs them, where that costs less. */
export function copyWhereCheaper(layout: Layout, files: File[], model: CostModel): void {
  for (const file of files.filter(({ kind }) => kind !== 'page')) {
    const demand = model.demandOf(file.visits);
    const costAt = (bytes: number): number => model.costOf(demand, bytes, file.churn);
    const copyCost = (group: Group): number => costOfCopies(group, layout, model);

    const dissolves = sum(file.groups, copyCost) < costAt(file.bytes);
    const leaving = new Set(
      file.groups.filter(
        (group) =>
          dissolves || copyCost(group) < costAt(file.bytes) - costAt(file.bytes - group.bytes),
      ),
    );
    if (leaving.size === 0) continue;

    layout.remove(file);
    layout.copied.push(...leaving);
    const staying = file.groups.filter((group) => !leaving.has(group));
    if (staying.length > 0) layout.add(staying);
  }
}

function costOfCopies(group: Group, layout: Layout, model: CostModel): number {
  return sum(group.loads, (load) => {
    const page = layout.pageOf(load);
    if (!page || !mayJoinPage(group, page)) return Infinity;
    const demand = model.demandOf(page.visits);
    const grown = model.costOf(demand, page.bytes + group.bytes, page.churn + group.churn);
    return grown - model.costOf(demand, page.bytes, page.churn);
  });
}
