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
// Comments and imports, which go; strings, which stay; names and numbers; anything else.
const TOKENS =
  /(\/\*[^]*?\*\/|\/\/.*|^import .*)|("(?:\\.|[^"\n])*"|'(?:\\.|[^'\n])*')|[\w$]+|\S/gm;
const BYTES_PER_TOKEN = 0.5;
const BYTES_PER_TEXT_CHARACTER = 0.45;
const BYTES_PER_MODULE = 20;
const estimates = new WeakMap<sources.Source, number>();

/** Minified, compressed bytes. Source size alone misjudges documented code several times over. */
export function estimateBytes(module: Module): number {
  const source = module.type.startsWith('javascript') && (module as NormalModule).originalSource();
  const code = source ? estimateCode(source) : module.size('javascript') * BYTES_PER_TEXT_CHARACTER;
  return BYTES_PER_MODULE + Math.ceil(code);
}

function estimateCode(source: sources.Source): number {
  if (!estimates.has(source)) {
    const code = source.source().toString();
    const sample = code.slice(-SAMPLE_CHARACTERS);
    let bytes = 0;
    for (const [, dropped, text] of sample.matchAll(TOKENS)) {
      if (!dropped) bytes += text ? text.length * BYTES_PER_TEXT_CHARACTER : BYTES_PER_TOKEN;
    }
    estimates.set(source, bytes * Math.max(1, code.length / SAMPLE_CHARACTERS));
  }
  return estimates.get(source)!;
}
