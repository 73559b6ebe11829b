import type { Module, NormalModule } from 'webpack';

/** With lazy compilation, a proxy stands in for a module until the browser asks for it. */
export function resourceOf(module: Module): string | undefined {
  const { originalModule = module } = module as { originalModule?: Module };
  const { resource } = originalModule as Partial<NormalModule>;
  if (resource !== undefined) return resource;
  // Rspack's proxy tells only its identifier, which ends in that of the module.
  return /^lazy-compilation-proxy\|(?:.*[|!])?((?:\/|[a-z]:\\)[^|!]*)/i.exec(
    module.identifier?.() ?? '',
  )?.[1];
}
