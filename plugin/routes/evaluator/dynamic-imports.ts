import type { CallExpression, ImportExpression } from 'acorn';
import { evaluate } from './expressions';
import { defaultOf, exportsOf, namespaceOf } from './modules';
import type { Scope } from './scope';
import type { Link } from './source';
import { asString, Dict, Func, isTruthy, List, Promised, type Value } from './values';

export function evaluateImport(node: ImportExpression, scope: Scope): Value {
  const links = scope.module.requestsAt(node);
  if (!links) return new Promised(scope.unknown(node));
  const folder = scope.module.folderAt(node);
  if (folder === undefined && links.size === 1) return load([...links.values()][0]!, scope);

  return scope.evaluator.forEachOption(evaluate(node.source, scope), (option) => {
    const request = asString(option);
    const link = request && links.get(folder ? withinFolder(request, folder) : request);
    return link ? load(link, scope) : scope.evaluator.unreadableImport(scope.site(node));
  });
}

function withinFolder(request: string, folder: string): string {
  return `.${request.slice(folder.length).replace(/\?.*/, '')}`;
}

function load({ target, importCall }: Link, { evaluator }: Scope): Promised {
  const importCalls = importCall ? [importCall] : [];
  evaluator.noteImports(importCalls);
  return new Promised(namespaceOf(evaluator, target), importCalls);
}

/** The calls that webpack itself rewrites: `require` in its forms, contexts and globs. */
export function evaluateRequire(node: CallExpression, args: Value[], scope: Scope): Value {
  const { evaluator, module } = scope;
  const links = module.requestsAt(node);
  const callee = module.text.slice(node.callee.start, node.callee.end);
  const request = asString(args[0]);

  if (callee === 'import.meta.glob')
    return links ? glob(links, args[1], scope) : scope.unknown(node);
  if (/context$/i.test(callee)) return links ? context(links, scope) : scope.unknown(node);
  if (callee === 'require' && request !== undefined) {
    const link = links?.get(withinFolder(request, module.folderAt(node) ?? ''));
    return exportsOf(evaluator, link ? link.target : module.resolve(request));
  }
  // `require([…], callback)` and `require.ensure` are how Vue 2 apps load a page.
  const [link] = links?.values() ?? [];
  return link?.importCall && module.folderAt(node) === undefined
    ? load(link, scope)
    : scope.unknown(node);
}

export function isRequire({ callee }: CallExpression, scope: Scope): boolean {
  if (callee.end - callee.start > 30) return false;
  const text = scope.module.text.slice(callee.start, callee.end);
  if (/^import\.meta\.(glob|webpackContext)$/.test(text)) return true;
  return /^require(\.context|\.ensure)?$/.test(text) && !scope.ownerOf('require');
}

function glob(links: Map<string, Link>, options: Value, scope: Scope): Dict {
  const { evaluator } = scope;
  const name = asString(evaluator.get(options, 'import'));
  const pick = (namespace: Value): Value => {
    if (name === 'default') return defaultOf(evaluator, namespace);
    return name === undefined ? namespace : evaluator.get(namespace, name);
  };
  const isEager = isTruthy(evaluator.get(options, 'eager'));
  return new Dict(
    [...links].map(([file, link]) => [
      file,
      isEager
        ? pick(namespaceOf(evaluator, link.target))
        : new Func(() => {
            const { value, importCalls } = load(link, scope);
            return new Promised(pick(value), importCalls);
          }),
    ]),
  );
}

function context(links: Map<string, Link>, scope: Scope): Func {
  const func = new Func(([request], _self, site) => {
    const link = links.get(asString(request) ?? '');
    if (!link) return scope.evaluator.unreadableImport(site);
    return link.importCall ? load(link, scope) : exportsOf(scope.evaluator, link.target);
  });
  func.props.set(
    'keys',
    new Func(() => new List([...links.keys()], true, scope.evaluator.branches.current)),
  );
  return func;
}
