/*
 * A *load* is an entry or an import(). A *visit* is the loads that one route needs. A *group* is
 * modules that exactly the same loads need, and a *file* is one or more groups.
 *
 *     /a ── a.js ─┬─ table.js (9 kB)        groups   {a.js}          needed by a
 *     /b ── b.js ─┤                                  {table.js}      needed by a, b
 *                 └─ format.js (1 kB)                {format.js}     needed by a, b, c
 *     /c ── c.js ─── format.js
 *
 * A *page* is a group with the module that a load asks for, or the app code of one load alone. It
 * keeps a file of its own, which no other visit fetches. Any other group starts as a shared file,
 * and then meets one of three fates, whichever `cost.ts` finds cheapest:
 *
 *     share   format.js stays a file        one more request for a, b and c
 *     merge   it joins table.js             c fetches 9 kB that it does not need
 *     copy    it joins a.js, b.js, c.js     whoever sees all three fetches it three times
 *
 * A cost depends only on the visits that fetch the file, and never on the size of a page. So
 * editing a page cannot change the plan, and a new route changes it only around what it loads.
 */
import { copyWhereCheaper } from './copy';
import { CostModel, type Costs } from './cost';
import { finishPlan } from './finish';
import { Layout } from './layout';
import type { ChunkPlan, RouteGraph } from './graph';
import { groupByLoadsThatNeedThem } from './group';
import { mergeWhileCheaper } from './merge';

// After this many doublings a request outweighs any file, so only a rule can be in the way.
const MAX_PRICE_DOUBLINGS = 12;

export function planChunks(graph: RouteGraph, costs: Costs): ChunkPlan {
  const model = new CostModel(graph.visits, costs);
  const layout = new Layout(groupByLoadsThatNeedThem(graph), graph.visits.length);

  // First, so that a page's small new import cannot land in a file that other routes have cached.
  const privateFiles = [...layout.files].filter(({ groups }) => groups[0]!.loads.length === 1);
  copyWhereCheaper(layout, privateFiles, model);

  let open = graph.visits.map((_, visit) => visit);
  for (let round = 0; open.length > 0 && round <= MAX_PRICE_DOUBLINGS; round++) {
    mergeWhileCheaper(layout, layout.filesOf(open), model);
    copyWhereCheaper(layout, layout.filesOf(open), model);
    open = open.filter((visit) => model.spareRequests(visit, layout.filesOn(visit).size) < 0);
    model.doubleRequestPrice(open);
  }
  return finishPlan(layout, graph, model);
}
