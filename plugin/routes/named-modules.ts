import path from 'node:path';
import type { Compilation, Module, NormalModule } from 'webpack';

export interface NamedModule {
  /** Several where layers or queries make several modules of one file. */
  modules: Module[];
  /** The name leads to a file, whether or not the build holds it. */
  exists: boolean;
}

/** Finds the modules that the config names, as an `import` in the context folder would. */
export async function findNamedModules(
  compilation: Compilation,
  names: Iterable<string>,
): Promise<Map<string, NamedModule>> {
  const found = new Map<string, NamedModule>();
  let modulesByName: Map<string, Module[]> | undefined;
  await Promise.all(
    [...new Set(names)].map(async (name) => {
      const file = await resolve(compilation, name);
      modulesByName ??= indexModules(compilation);
      const key = file ?? path.resolve(compilation.compiler.context, name);
      const modules =
        modulesByName.get(key) ?? modulesByName.get(name) ?? assetsOfCachedStyles(compilation, key);
      const exact = modules.filter((module) => resourceOf(module) === key);
      found.set(name, { modules: exact.length > 0 ? exact : modules, exists: file !== undefined });
    }),
  );
  return found;
}

function resolve(compilation: Compilation, name: string): Promise<string | undefined> {
  const resolver = compilation.resolverFactory.get('normal', { dependencyType: 'esm' });
  const { fileDependencies, missingDependencies, contextDependencies } = compilation;
  const watched = { fileDependencies, missingDependencies, contextDependencies };
  return new Promise((done) => {
    resolver.resolve({}, compilation.compiler.context, name, watched, (_error, file) =>
      done(file || undefined),
    );
  });
}

/** By file with and without query and extension. Remotes and externals have only a request. */
function indexModules({ modules }: Compilation): Map<string, Module[]> {
  const index = new Map<string, Module[]>();
  for (const module of modules) {
    const resource = resourceOf(module);
    const file = resource?.replace(/\?.*/, '');
    const { request, userRequest } = module as Partial<NormalModule>;
    const names = file ? [resource, file, file.replace(/\.\w+$/, '')] : [userRequest ?? request];
    for (const name of new Set(names)) {
      if (typeof name !== 'string') continue;
      if (!index.get(name)?.push(module)) index.set(name, [module]);
    }
  }
  return index;
}

/**
 * Extracted CSS that comes from the cache carries the files that it names, but their modules are
 * not built again. A stand-in has all that later stages ask of one: its source and its file.
 */
function assetsOfCachedStyles({ compiler, modules }: Compilation, file: string): Module[] {
  for (const { buildInfo } of modules) {
    for (const [filename, info] of buildInfo?.assetsInfo ?? []) {
      const source = info?.sourceFilename?.replace(/\?.*/, '');
      if (source === undefined || path.resolve(compiler.context, source) !== file) continue;
      const standIn = new compiler.webpack.Module('asset/resource');
      return [Object.assign(standIn, { buildInfo: { filename }, nameForCondition: () => file })];
    }
  }
  return [];
}

/** With lazy compilation, a proxy stands in for a module until the browser asks for it. */
export function resourceOf(module: Module): string | undefined {
  const { originalModule = module } = module as { originalModule?: Module };
  return (originalModule as Partial<NormalModule>).resource;
}

/** As users write it in the config: `./src/page.js`. */
export function nameOf({ requestShortener }: Compilation, module: Module): string {
  const file = resourceOf(module)?.replace(/\?.*/, '');
  return requestShortener.shorten(file) ?? module.readableIdentifier(requestShortener);
}
