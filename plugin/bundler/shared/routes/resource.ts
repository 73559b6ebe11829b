import type { Module, NormalModule } from 'webpack';

/** With lazy compilation, a proxy stands in for a module until the browser asks for it. */
export function resourceOf(module: Module): string | undefined {
  const { originalModule = module } = module as { originalModule?: Module };
  return (originalModule as Partial<NormalModule>).resource;
}
