import path from 'node:path';
import type { Module, ModuleGraph } from './module-graph';

export interface NamedModule {
  /** Several where layers or queries make several modules of one file. */
  modules: Module[];
  /** The name leads to a file, whether or not the build holds it. */
  exists: boolean;
}

/** Finds the modules that the config names, as an `import` in the context folder would. */
export async function findNamedModules(
  graph: ModuleGraph,
  names: Iterable<string>,
): Promise<Map<string, NamedModule>> {
  const found = new Map<string, NamedModule>();
  let modulesByName: Map<string, Module[]> | undefined;
  await Promise.all(
    [...new Set(names)].map(async (name) => {
      const file = await graph.resolve(name);
      modulesByName ??= indexModules(graph.modules);
      const key = file ?? path.resolve(graph.context, name);
      const modules =
        modulesByName.get(key) ?? modulesByName.get(name) ?? [graph.cachedAsset(key) ?? []].flat();
      const exact = modules.filter((module) => module.resource === key);
      found.set(name, { modules: exact.length > 0 ? exact : modules, exists: file !== undefined });
    }),
  );
  return found;
}

/** By file with and without query and extension. Remotes and externals have only a request. */
function indexModules(modules: Module[]): Map<string, Module[]> {
  const index = new Map<string, Module[]>();
  for (const module of modules) {
    const { resource } = module;
    const file = resource?.replace(/\?.*/, '');
    const names = file ? [resource, file, file.replace(/\.\w+$/, '')] : [module.external?.name];
    for (const name of new Set(names)) {
      if (name === undefined) continue;
      if (!index.get(name)?.push(module)) index.set(name, [module]);
    }
  }
  return index;
}
