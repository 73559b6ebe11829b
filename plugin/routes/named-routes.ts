import type { Compilation } from 'webpack';
import type { Block, ImportGraph } from './import-graph';
import * as messages from './messages';
import { nameOf, type NamedModule } from './named-modules';
import type { RouteLoad } from './types';

export interface Lookup {
  compilation: Compilation;
  graph: ImportGraph;
  named: Map<string, NamedModule>;
}

type Load = Pick<RouteLoad, 'entries' | 'imports'>;

/** What a route of the `routes` option loads, or a message that says why it cannot. */
export function resolveLoad(route: string, names: string[], lookup: Lookup): Load | string {
  const { graph } = lookup;
  const choices: Block[][] = [];
  for (const name of names.filter((it) => !graph.entries.includes(it))) {
    const blocks = lookup.named
      .get(name)!
      .modules.flatMap((module) => graph.blocksLoading(module))
      .filter((block) => graph.entriesReaching(graph.importerOf(block)).length > 0);
    if (blocks.length === 0) return whyNotLoaded(route, name, lookup);
    choices.push(blocks);
  }
  const namedEntries = names.filter((name) => graph.entries.includes(name));
  return completeLoad(graph, choices, namedEntries);
}

/** Takes one block of each choice, and adds the `import()` calls and entries that lead to it. */
export function completeLoad(graph: ImportGraph, choices: Block[][], named: string[] = []): Load {
  const entries = entriesFor(graph, choices, named);
  const imports: Block[] = [];
  const waiting = [...choices];
  const waysTo = (blocks: Block[]): Block[][] =>
    blocks
      .flatMap((block) => {
        const chain = graph.chainTo(graph.importerOf(block), imports, entries);
        return chain ? [[...chain, block]] : [];
      })
      .sort((a, b) => a.length - b.length);

  while (waiting.length > 0) {
    // A list need not be in order: what the route can already import goes first.
    const ready = waiting.findIndex((blocks) => waysTo(blocks)[0]?.length === 1);
    const blocks = waiting.splice(Math.max(ready, 0), 1)[0]!;
    if (blocks.some((block) => imports.includes(block))) continue;

    const [shortest, next] = waysTo(blocks);
    const isCertain = shortest && (shortest.length === 1 || !next);
    imports.push(...(isCertain ? shortest : [shortest?.at(-1) ?? blocks[0]!]));
  }
  return { entries, imports };
}

function entriesFor(graph: ImportGraph, choices: Block[][], named: string[]): string[] {
  const reaching = choices.map((blocks) =>
    blocks.flatMap((block) => graph.entriesReaching(graph.importerOf(block))),
  );
  const unreached = reaching.filter((names) => !names.some((name) => named.includes(name)));
  if (unreached.length === 0 && named.length > 0) return [...new Set(named)];

  const reachAll = graph.entries.filter((name) => unreached.every((it) => it.includes(name)));
  return [...new Set([...named, ...(reachAll.length > 0 ? reachAll : unreached.flat())])];
}

function whyNotLoaded(route: string, name: string, { compilation, graph, named }: Lookup): string {
  const { modules, exists } = named.get(name)!;
  if (!modules[0]) {
    return exists
      ? messages.notInBuild(route, name)
      : messages.noSuchModule(route, name, graph.entries);
  }
  if (graph.entriesReaching(modules[0]).length === 0) return messages.notInPage(route, name);

  const { entries, blocks } = graph.originsOf(modules[0]);
  if (entries[0] !== undefined) return messages.partOfEntry(route, name, entries[0]);
  const holder = graph.targetOf(blocks[0]!) ?? modules[0];
  return messages.partOfLazyModule(route, name, nameOf(compilation, holder));
}
