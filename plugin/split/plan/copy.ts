import { groupBy, sum } from '../../collections';
import { subtractDemand, type CostModel } from './cost';
import type { Group } from './group';
import { mayJoinPage, type File, type Layout } from './layout';

/** Moves groups out of shared `files` and into each page that needs them, where that costs less. */
export function copyWhereCheaper(layout: Layout, files: File[], model: CostModel): void {
  const copyCost = (group: Group): number => costOfCopies(group, layout, model);
  const queue = files.filter(({ kind }) => kind !== 'page');

  for (const file of queue) {
    const cost = model.costOf(model.demandOf(file.visits), file.bytes, file.churn);
    const costWithout = costsOfLeaving(file, model);
    const leaving = new Set(
      sum(file.groups, copyCost) < cost
        ? file.groups
        : file.groups.filter((group) => copyCost(group) + costWithout(group) < cost),
    );
    if (leaving.size === 0) continue;

    layout.remove(file);
    layout.copied.push(...leaving);
    const staying = file.groups.filter((group) => !leaving.has(group));
    if (staying.length > 0) queue.push(layout.add(staying));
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

/** What the rest of a file costs without a group, and without the visits that came only for it. */
function costsOfLeaving(file: File, model: CostModel): (group: Group) => number {
  const whole = model.demandOf(file.visits);
  const reasons = groupBy(
    file.groups.flatMap((group) => group.visits),
    (visit) => visit,
  );
  return (group) => {
    const gone = model.demandOf(group.visits.filter((visit) => reasons.get(visit)!.length === 1));
    const bytes = Math.max(0, file.bytes - group.bytes);
    return model.costOf(subtractDemand(whole, gone), bytes, file.churn);
  };
}
