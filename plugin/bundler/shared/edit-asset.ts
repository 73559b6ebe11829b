import type { Compilation, sources } from 'webpack';
import { digest } from '../../common/digest';
import { spliceMappings, spliceText, type Edit } from '../../common/splice';

// Later stages know an unchanged file by its Source, so a rebuild must give them the same one.
const lastOutput = new WeakMap<sources.Source, { key: string; output: sources.Source }>();

/** `edits` are in no order, with positions in `source`. */
export function editAsset(
  compilation: Compilation,
  { name, source }: { name: string; source: sources.Source },
  edits: Edit[],
): void {
  if (edits.length === 0) return;
  const key = digest(...edits.map(({ code }) => code));
  let last = lastOutput.get(source);
  if (last?.key !== key) {
    const ordered = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
    last = { key, output: applyEdits(compilation, name, source, ordered) };
    lastOutput.set(source, last);
  }
  compilation.updateAsset(name, last.output);
}

/** Not with ReplaceSource: behind an empty PrefixSource, it counts positions unlike `source()`. */
function applyEdits(
  { compiler }: Compilation,
  name: string,
  source: sources.Source,
  edits: Edit[],
): sources.Source {
  const { RawSource, SourceMapSource } = compiler.webpack.sources;
  const [text, map] = [source.source().toString(), source.map()];
  if (!map) return new RawSource(spliceText(text, edits));
  const mappings = spliceMappings(text, map.mappings, edits);
  return new SourceMapSource(spliceText(text, edits), name, { ...map, mappings });
}
