import type { Chunk, Compilation, Module } from 'webpack';
import { installedPackageOf } from '../common/installed-package';

/** Plain scripts. Styles keep their order, and externals and federation modules their place. */
export function isMovableScript(module: Module): boolean {
  const isPlain = /^(javascript\/|json$|asset(\/|$))/.test(module.type);
  return isPlain && module.getSourceTypes().has('javascript') && !isExternal(module);
}

export function stylesInOrder(chunk: Chunk, { chunkGraph }: Compilation): Module[] {
  const [group] = chunk.groupsIterable;
  const position = (module: Module): number => group?.getModulePostOrderIndex(module) ?? 0;
  return chunkGraph
    .getChunkModules(chunk)
    .filter(isStylesheet)
    .sort((a, b) => position(a) - position(b));
}

function isStylesheet(module: Module): boolean {
  const types = module.getSourceTypes();
  return types.has('css') || types.has('css/mini-extract');
}

function isExternal(module: Module): boolean {
  return 'externalType' in module;
}

/** A name that is the same on every machine. A concatenation goes by its root, whatever it holds. */
export function stableNameOf(module: Module, { compiler, requestShortener }: Compilation): string {
  const root = (module as { rootModule?: Module }).rootModule ?? module;
  const { context, root: associatedObjectForCache } = compiler;
  return (
    root.libIdent({ context, associatedObjectForCache }) ??
    root.readableIdentifier(requestShortener)
  );
}

/** Tells the npm package of a module. The package that holds the app itself does not count. */
export function packageFinder({ compiler }: Compilation): (module: Module) => string | undefined {
  const appFolder = installedPackageOf(compiler.context)?.folder;
  return (module) => {
    const found = installedPackageOf(module.nameForCondition() ?? module.context ?? '');
    return found?.folder === appFolder ? undefined : found?.name;
  };
}
