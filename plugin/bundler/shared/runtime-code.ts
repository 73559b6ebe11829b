import type { Chunk, Compilation, RuntimeModule } from 'webpack';
import { isRspack } from './compat';

/** Adds code to the runtime that `chunk` holds. `stage` is where, among webpack's own, and `order` within it. */
export function addRuntimeCode(
  compilation: Compilation,
  chunk: Chunk,
  name: string,
  stage: 'STAGE_BASIC' | 'STAGE_ATTACH' | 'STAGE_TRIGGER',
  code: string,
  order = 0,
): void {
  const { RuntimeModule } = compilation.compiler.webpack;
  // Rspack knows only the named stages, and sorts the modules of each by name.
  const module = isRspack(compilation.compiler)
    ? new RuntimeModule(`~${order} ${name}`, RuntimeModule[stage])
    : new RuntimeModule(name, RuntimeModule[stage] + order);
  compilation.addRuntimeModule(chunk, Object.assign(module, { generate: () => code }));
}

/** Of a module that is in a chunk. */
export function generatedCodeOf(module: RuntimeModule): string {
  return (module as { getGeneratedCode: () => string | null }).getGeneratedCode() ?? '';
}
