import type { ImportGraph } from './import-graph';
import * as messages from './messages';
import type { ImportCall } from './module-graph';
import type { NamedModule } from './named-modules';
import type { RouteLoad } from './types';

export interface Lookup {
  graph: ImportGraph;
  named: Map<string, NamedModule>;
}

type Load = Pick<RouteLoad, 'entries' | 'imports'>;

/** What a route of the `routes` option loads, or a message that says why it cannot. */
export function resolveLoad(route: string, names: string[], lookup: Lookup): Load | string {
  const { graph } = lookup;
  const choices: ImportCall[][] = [];
  for (const name of names.filter((it) => !graph.entries.includes(it))) {
    const importCalls = lookup.named
      .get(name)!
      .modules.flatMap((module) => graph.callsLoading(module))
      .filter((importCall) => graph.entriesReaching(importCall.importer).length > 0);
    if (importCalls.length === 0) return whyNotLoaded(route, name, lookup);
    choices.push(importCalls);
  }
  const namedEntries = names.filter((name) => graph.entries.includes(name));
  return completeLoad(graph, choices, namedEntries);
}

/** Takes one call of each choice, and adds the `import()` calls and entries that lead to it. */
export function completeLoad(
  graph: ImportGraph,
  choices: ImportCall[][],
  named: string[] = [],
): Load {
  const entries = entriesFor(graph, choices, named);
  const imports: ImportCall[] = [];
  const waiting = [...choices];
  const waysTo = (importCalls: ImportCall[]): ImportCall[][] =>
    importCalls
      .flatMap((importCall) => {
        const chain = graph.chainTo(importCall.importer, imports, entries);
        return chain ? [[...chain, importCall]] : [];
      })
      .sort((a, b) => a.length - b.length);

  while (waiting.length > 0) {
    // A list need not be in order: what the route can already import goes first.
    const ready = waiting.findIndex((importCalls) => waysTo(importCalls)[0]?.length === 1);
    const importCalls = waiting.splice(Math.max(ready, 0), 1)[0]!;
    if (importCalls.some((importCall) => imports.includes(importCall))) continue;

    const [shortest, next] = waysTo(importCalls);
    const isCertain = shortest && (shortest.length === 1 || !next);
    imports.push(...(isCertain ? shortest : [shortest?.at(-1) ?? importCalls[0]!]));
  }
  return { entries, imports };
}

function entriesFor(graph: ImportGraph, choices: ImportCall[][], named: string[]): string[] {
  const reaching = choices.map((importCalls) =>
    importCalls.flatMap((importCall) => graph.entriesReaching(importCall.importer)),
  );
  const unreached = reaching.filter((names) => !names.some((name) => named.includes(name)));
  if (unreached.length === 0 && named.length > 0) return [...new Set(named)];

  const reachAll = graph.entries.filter((name) => unreached.every((it) => it.includes(name)));
  return [...new Set([...named, ...(reachAll.length > 0 ? reachAll : unreached.flat())])];
}

function whyNotLoaded(route: string, name: string, { graph, named }: Lookup): string {
  const { modules, exists } = named.get(name)!;
  if (!modules[0]) {
    return exists
      ? messages.notInBuild(route, name)
      : messages.noSuchModule(route, name, graph.entries);
  }
  if (graph.entriesReaching(modules[0]).length === 0) return messages.notInPage(route, name);

  const { entries, importCalls } = graph.originsOf(modules[0]);
  if (entries[0] !== undefined) return messages.partOfEntry(route, name, entries[0]);
  const holder = importCalls[0]!.target ?? modules[0];
  return messages.partOfLazyModule(route, name, holder.name);
}
