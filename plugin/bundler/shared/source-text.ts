import type { Module, sources } from 'webpack';
import type { SourceText } from '../../common/source-text';

// A module that a rebuild leaves alone keeps its source object.
const textBySource = new WeakMap<sources.Source, SourceText>();

export function sourceTextOf(module: Module): SourceText | undefined {
  const source = module.originalSource();
  if (!source) return undefined;
  if (!textBySource.has(source)) {
    textBySource.set(source, { read: () => source.source().toString() });
  }
  return textBySource.get(source);
}
