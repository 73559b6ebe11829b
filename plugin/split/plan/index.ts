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
 * keeps a file of its own, which no other visit fetches. Every other group starts as a shared file
 * and is then moved to wherever `cost.ts` finds it cheapest. Each load chooses for itself whether
 * to fetch a shared file, or to hold a copy of the part that it needs:
 *
 *     share   format.js stays a file        one more request for a, b and c
 *     merge   it joins table.js             c fetches 9 kB that it does not need
 *     copy    it joins a.js, b.js, c.js     whoever sees all three fetches it three times
 *     both    it joins table.js and c.js    nobody fetches too much, and a tour fetches it twice
 *
 * A cost depends only on the visits that fetch the file, and never on the size of a page. So
 * editing a page cannot change the plan, and a new route changes it only around what it loads.
 */
import { sum } from '../../common/collections';
import { CostModel, type Costs } from './cost';
import { finishPlan } from './finish';
import type { ChunkPlan, RouteGraph } from './graph';
import { groupByLoadsThatNeedThem, isOwnPage, visitsOfEachLoad, type Group } from './group';
import { moveWhereCheaper } from './improve';
import { Layout, type File, type User } from './layout';
import { Visitor } from './visitor';

export function planChunks(graph: RouteGraph, costs: Costs): ChunkPlan {
  const groups = groupByLoadsThatNeedThem(graph);
  const pages = groups.filter(({ kind }) => kind === 'page');
  const spare = graph.visits.map(({ otherRequests }) => costs.maxRequests - otherRequests);
  for (const page of pages) for (const visit of page.visits) spare[visit]!--;

  function arrange(initial: boolean): File[] {
    const visitors = graph.visits.map(({ weight, loads }, visit) => {
      const leavesHalf = initial && loads.some((load) => !graph.loads[load]!.initial);
      const room = Math.floor(spare[visit]! / (leavesHalf ? 2 : 1));
      return new Visitor<File>(weight, Math.max(1, room));
    });
    const shared = groups.filter((group) => group.kind !== 'page' && group.initial === initial);

    // Requests are free at first, so that trifles can gather into a file that is worth one.
    const free = new CostModel(0, graph.visits.length);
    const layout = new Layout(shared, usersOf(graph, visitors, pages), free);
    moveWhereCheaper(layout);
    layout.cost = new CostModel(costs.requestPrice, graph.visits.length);
    moveWhereCheaper(layout);

    visitors.forEach(({ requests }, visit) => (spare[visit]! -= requests));
    return layout.files();
  }

  // Entries go first and apart, so that no change to a lazy page can rename their files.
  const files = [...arrange(true), ...arrange(false)];
  return finishPlan(pages, files, graph, spare);
}

function usersOf(graph: RouteGraph, all: Visitor<File>[], pages: Group[]): User[] {
  const withOwnPage = new Set(pages.filter(isOwnPage).map(({ loads }) => loads[0]));
  return visitsOfEachLoad(graph).map((visits, load) => {
    const visitors = visits.map((visit) => all[visit]!);
    const weight = sum(visitors, (visitor) => visitor.weight);
    // An entry's vendor code stays apart however small, as it outlives deploys.
    const copies: User['copies'] = graph.loads[load]!.initial ? ['shared'] : ['shared', 'vendor'];
    return {
      load,
      visitors,
      weight,
      copies: withOwnPage.has(load) && !graph.loads[load]!.refusesCopies ? copies : [],
      files: new Set(),
    };
  });
}
