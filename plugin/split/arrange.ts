import { planChunks } from './plan';
import type { Costs } from './plan/cost';
import { planSharedStyles } from './plan/styles';
import type { BoundGraph } from './read-graph';
import type { ArrangedFile, Arrangement, Chunk, Module } from './types';

/** Plans scripts and styles, and puts the result in terms of the bundler's chunks. */
export function arrange(
  { graph, chunks, modules }: BoundGraph,
  costs: Costs,
  minSharedStyleBytes: number,
): Arrangement {
  const plan = planChunks(graph, costs);
  const moduleAt = (index: number): Module => modules[index]!;
  const chunkAt = (load: number): Chunk => chunks[load]!;

  const scripts = plan.files.map(({ kind, bytes, ...file }): ArrangedFile => {
    const users = file.loads.map(chunkAt);
    const keepsChunk = kind === 'page' && users.length === 1 && !users[0]!.namesOtherFiles;
    return {
      kind,
      bytes,
      modules: file.modules.map(moduleAt),
      users,
      chunk: keepsChunk ? users[0] : undefined,
      namedAfter: moduleAt(file.namedAfter),
    };
  });
  const styles = shareStyles(chunks, minSharedStyleBytes);
  return {
    removed: [
      ...graph.modules.map(({ loads }, at) => ({
        module: moduleAt(at),
        chunks: loads.map(chunkAt),
      })),
      ...styles.flatMap((file) => file.modules.map((module) => ({ module, chunks: file.users }))),
    ],
    files: [...scripts, ...styles],
    decisions: plan.decisions.map((made) => ({ ...made, modules: made.modules.map(moduleAt) })),
  };
}

/** The styles that lazy loads begin with get files of their own. */
function shareStyles(chunks: Chunk[], minBytes: number): ArrangedFile[] {
  const lazy = chunks.filter((chunk) => !chunk.initial && chunk.groups.length === 1);
  const stylesByLoad = lazy.map((chunk) => chunk.styles);
  return planSharedStyles(stylesByLoad, (style) => style.size, minBytes).map(
    ({ styles, loads }) => ({
      kind: 'shared',
      bytes: 0,
      modules: styles,
      users: loads.map((load) => lazy[load]!),
      namedAfter: styles[0]!,
    }),
  );
}
