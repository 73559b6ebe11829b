import type { Compilation, Module } from 'webpack';
import type { AppFacts } from '../../../runtime/types';
import { isRspack } from '../compat';
import { resourceOf } from '../routes/resource';

const REACT = /[\\/]node_modules[\\/]react[\\/]/;
const BROWSER_EXPORT = /[\\/]lib[\\/]browser[\\/]index\.js$/;
const SETS_URLS =
  /(?:__webpack_(?:public_path__|get_script_filename__|require__\.[pu])|\.rspackPublicPath)\s*\+?=[^=]/;
// Routers have a `lazy` of their own, and react-dom names the symbol "react.lazy".
const LAZY =
  /\b_?react\w*(\.default)?\.lazy\)?\(|\blazy\b[^{}]*\}\s*(from|= require\()\s*["']react["']/i;
const MAYBE_LAZY = /\blazy\)?\(/;

/** Before modules are concatenated. */
export function readAppFacts(compilation: Compilation): AppFacts {
  const { modules, moduleGraph } = compilation;
  const at = (place: RegExp): Module[] =>
    [...modules].filter((module) => place.test(resourceOf(module) ?? ''));
  const reactUsers = at(REACT)
    .flatMap((react) => [...moduleGraph.getIncomingConnections(react)])
    .flatMap(({ originModule }) => originModule ?? []);
  return {
    callsPreloadRoute: at(BROWSER_EXPORT).some((module) => textOf(module).includes('h2split')),
    setsChunkUrls: setsChunkUrls(compilation),
    usesReactLazy: [...new Set(reactUsers)].some(callsLazy),
  };
}

export function isReact(module: Module): boolean {
  return REACT.test(module.nameForCondition() ?? '');
}

const setsUrlsByModule = new WeakMap<Module, boolean>();

/** Rspack does not tell what it replaces, so there each script is read once. */
function setsChunkUrls({ compiler, modules, builtModules }: Compilation): boolean {
  if (!isRspack(compiler))
    return [...modules].some((it) => mayUseRuntime(it) && SETS_URLS.test(textOf(it)));
  const verdicts = [...modules].map((module) => {
    if (builtModules.has(module) || !setsUrlsByModule.has(module))
      setsUrlsByModule.set(
        module,
        module.type.startsWith('javascript') && SETS_URLS.test(textOf(module)),
      );
    return setsUrlsByModule.get(module);
  });
  return verdicts.includes(true);
}

/** Spares reading most modules: webpack tells what it replaces in them. */
function mayUseRuntime({ presentationalDependencies }: Module): boolean {
  return Boolean(
    presentationalDependencies?.some(
      (it) => 'expression' in it && String(it.expression).startsWith('__webpack_require__'),
    ),
  );
}

function callsLazy(module: Module): boolean {
  if (isReact(module)) return false;
  const isOwn = !/[\\/]node_modules[\\/]/.test(resourceOf(module) ?? '');
  const text = textOf(module);
  return LAZY.test(text) || (isOwn && MAYBE_LAZY.test(text));
}

function textOf(module: Module): string {
  return module.originalSource()?.source().toString() ?? '';
}
