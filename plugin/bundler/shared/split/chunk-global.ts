import type { Compiler } from 'webpack';
import type { SplitStage } from '../../../split';

/** Unless the user has named it. */
export function assignChunkGlobal(
  { context, options, webpack }: Compiler,
  stage: SplitStage,
): void {
  const { output, entry, name } = options;
  const id = webpack.Template.toIdentifier(output.uniqueName!);
  const defaultGlobal = output.chunkLoadingGlobal!;
  if (![`webpackChunk${id}`, `rspackChunk${id}`].includes(defaultGlobal)) return;

  const [first] = Object.entries(entry);
  output.chunkLoadingGlobal = stage.nameChunkGlobal({
    defaultGlobal,
    context,
    configName: name,
    firstEntry: first && { name: first[0], request: first[1].import?.at(-1) },
    publicPath: typeof output.publicPath === 'string' ? output.publicPath : undefined,
  });
}
