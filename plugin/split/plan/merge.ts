import { addDemand, subtractDemand, type CostModel, type Demand } from './cost';
import { mayJoinPage, type File, type Layout } from './layout';

interface Offer {
  partner: File;
  saving: number;
}

/** The visits that fetch both of two files. */
interface Overlap extends Demand {
  count: number;
}

/** Merges files that are each other's best partner, until no merge of `files` saves anything. */
export function mergeWhileCheaper(layout: Layout, files: File[], model: CostModel): void {
  const demands = new Map<File, Demand>();
  const demandOf = (file: File): Demand => {
    if (!demands.has(file)) demands.set(file, model.demandOf(file.visits));
    return demands.get(file)!;
  };
  const costOf = (file: File): number => model.costOf(demandOf(file), file.bytes, file.churn);

  function bestOffer(file: File): Offer | undefined {
    let best: Offer | undefined;
    for (const [partner, overlap] of neighboursOf(file, layout, model)) {
      if (!mayMerge(file, partner, overlap)) continue;
      const demand = subtractDemand(demandOf(file), overlap);
      addDemand(demand, demandOf(partner));
      const merged = model.costOf(demand, file.bytes + partner.bytes, churnOfBoth(file, partner));
      const saving = Math.round(costOf(file) + costOf(partner) - merged);
      const winsTie = saving === best?.saving && partner.rank < best.partner.rank;
      if (saving > (best?.saving ?? 0) || winsTie) best = { partner, saving };
    }
    return best;
  }

  // Savings grow along a chain of best partners, so it ends in a pair that nothing can outbid.
  const queue = [...files];
  for (const start of queue) {
    const chain = layout.files.has(start) ? [start] : [];
    for (let file = chain.pop(); file; file = chain.pop()) {
      const partner = bestOffer(file)?.partner;
      if (!partner) continue;
      if (!chain.includes(partner)) {
        chain.push(file, partner);
        continue;
      }
      chain.splice(chain.indexOf(partner), 1);
      layout.remove(file);
      layout.remove(partner);
      queue.push(layout.add([...partner.groups, ...file.groups]));
    }
  }
}

function neighboursOf(file: File, layout: Layout, model: CostModel): Map<File, Overlap> {
  const overlaps = new Map<File, Overlap>();
  for (const visit of file.visits) {
    const demand = model.demandOfVisit(visit);
    for (const other of layout.filesOn(visit)) {
      if (other === file || other.zone !== file.zone) continue;
      let overlap = overlaps.get(other);
      if (!overlap) overlaps.set(other, (overlap = { weight: 0, requestPrice: 0, count: 0 }));
      addDemand(overlap, demand);
      overlap.count++;
    }
  }
  return overlaps;
}

function mayMerge(a: File, b: File, overlap: Overlap): boolean {
  if (a.kind !== 'page' && b.kind !== 'page') return a.kind === b.kind;
  const [page, guest] = a.kind === 'page' ? [a, b] : [b, a];
  const bringsNoVisitor = overlap.count === guest.visits.length;
  return bringsNoVisitor && mayJoinPage(guest, page);
}

function churnOfBoth(a: File, b: File): number {
  let churn = a.churn;
  for (const [source, share] of b.churnBySource) if (!a.churnBySource.has(source)) churn += share;
  return churn;
}
