import type { Chunk, Compilation, RuntimeModule } from 'webpack';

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
  const module = Object.assign(new RuntimeModule(name, RuntimeModule[stage] + order), {
    generate: () => code,
  });
  compilation.addRuntimeModule(chunk, module);
}

/** Of a module that is in a chunk. */
export function generatedCodeOf(module: RuntimeModule): string {
  return (module as { getGeneratedCode: () => string | null }).getGeneratedCode() ?? '';
}
