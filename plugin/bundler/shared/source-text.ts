import type { Module, sources } from 'webpack';
import type { SourceText } from '../../common/source-text';

const known = new WeakMap<Module, { source: sources.Source; text: SourceText }>();

/** The same object for as long as rebuilds leave the module's code alone. */
export function sourceTextOf(module: Module): SourceText | undefined {
  const source = module.originalSource();
  if (!source) return undefined;
  const read = (): string => source.source().toString();
  const last = known.get(module);
  // webpack keeps the source object, and Rspack makes a copy each time.
  if (last && (last.source === source || last.text.read() === read())) return last.text;
  const text = { read };
  known.set(module, { source, text });
  return text;
}
