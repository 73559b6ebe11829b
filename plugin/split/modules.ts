import type { Compilation, Module, NormalModule, sources } from 'webpack';

/** Plain scripts. Styles keep their order, and externals and federation modules their place. */
export function isMovableScript(module: Module): boolean {
  const isPlain = /^(javascript\/|json$|asset(\/|$))/.test(module.type);
  return isPlain && module.getSourceTypes().has('javascript') && !isExternal(module);
}

export function isStylesheet(module: Module): boolean {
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
  const locate = (file: string): RegExpExecArray | null =>
    /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/'));
  const appFolder = locate(compiler.context)?.[0];
  return (module) => {
    const found = locate(module.nameForCondition() ?? module.context ?? '');
    return found?.[0] === appFolder ? undefined : found?.[1];
  };
}

const SAMPLE_CHARACTERS = 20_000;
const COMMENTS_AND_SPACE = /\/\*[^]*?\*\/|^[ \t]*\/\/.*|^import .*|\s+/gm;
const LONG_NAMES = /[\w$]{5,}/g;
const COMPRESSION_RATIO = 0.3;
const estimates = new WeakMap<sources.Source, number>();

/** Minified, compressed bytes. Source size alone misjudges documented code by a factor of five. */
export function estimateBytes(module: Module): number {
  const source = module.type.startsWith('javascript') && (module as NormalModule).originalSource();
  if (!source) return Math.ceil(module.size('javascript') * COMPRESSION_RATIO);

  if (!estimates.has(source)) {
    const text = source.source().toString();
    const sample = text.slice(-SAMPLE_CHARACTERS);
    const minified = sample.replace(COMMENTS_AND_SPACE, '').replace(LONG_NAMES, 'name');
    const share = minified.length / (sample.length || 1);
    estimates.set(source, Math.ceil(10 + text.length * share * COMPRESSION_RATIO));
  }
  return estimates.get(source)!;
}
