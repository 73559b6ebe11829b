import type { ExportNamedDeclaration, ImportDeclaration, Literal, ModuleDeclaration } from 'acorn';
import type { Evaluator } from './evaluator';
import { readMember } from './members';
import { namesIn } from './patterns';
import { DEFAULT_EXPORT, Scope } from './scope';
import type { SourceModule, Target } from './source';
import { runBody } from './statements';
import { keyName } from './syntax';
import { Deferred, Dict, settle, Unknown, type Value } from './values';

export interface ModuleRecord {
  scope: Scope;
  /** Its `exports` is what `require` returns. */
  module: Dict;
}

/** Walks a module's top level. Its imports stay deferred. */
export function runModule(evaluator: Evaluator, source: SourceModule): ModuleRecord {
  const scope = new Scope(evaluator, source);
  const exports = new Dict();
  const record = { scope, module: new Dict([['exports', exports]]) };
  evaluator.modules.set(source, record);

  const declarations = source.ast.body.filter((node): node is ModuleDeclaration =>
    /^(Import|Export)/.test(node.type),
  );
  if (declarations.length === 0) {
    scope.declare('module', record.module);
    scope.declare('exports', exports);
  }
  link(declarations, exports, scope);
  runBody(source.ast.body, scope);
  return record;
}

function link(declarations: ModuleDeclaration[], exports: Dict, scope: Scope): void {
  const stars: Value[] = [];
  for (const node of declarations) {
    if (node.type === 'ImportDeclaration') declareImports(node, scope);
    else if (node.type === 'ExportNamedDeclaration') declareExports(node, exports, scope);
    else if (node.type === 'ExportDefaultDeclaration') {
      exports.props.set('default', variable(DEFAULT_EXPORT, scope));
    } else if (node.exported) {
      exports.props.set(keyName(node.exported), imported(node.source, '*', scope));
    } else stars.push(imported(node.source, '*', scope));
  }
  if (stars.length > 0) exports.lookUp = searchStars(scope.evaluator, stars);
  if (declarations.length > 0) markAsEsModule(exports);
}

/** Not a property, since `Object.keys` and spreads do not show it. */
function markAsEsModule(exports: Dict): void {
  const { lookUp } = exports;
  exports.lookUp = (key) => key === '__esModule' || lookUp?.(key);
}

function declareImports({ source, specifiers }: ImportDeclaration, scope: Scope): void {
  for (const specifier of specifiers) {
    let name = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
    if (specifier.type === 'ImportSpecifier') name = keyName(specifier.imported);
    scope.declare(specifier.local.name, imported(source, name, scope));
  }
}

function declareExports(node: ExportNamedDeclaration, { props }: Dict, scope: Scope): void {
  const { declaration, specifiers, source } = node;
  const patterns =
    declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
  for (const name of patterns.flatMap((it) => (it ? namesIn(it.id) : []))) {
    props.set(name, variable(name, scope));
  }
  for (const { local, exported } of specifiers) {
    const name = keyName(local);
    props.set(keyName(exported), source ? imported(source, name, scope) : variable(name, scope));
  }
}

function variable(name: string, scope: Scope): Deferred {
  return new Deferred(() => scope.read(name), scope.module);
}

function imported(request: Literal, name: string, { evaluator, module }: Scope): Value {
  const exports = exportsOf(evaluator, module.resolve(String(request.value)));
  if (name === '*') return exports;
  return name === 'default' ? defaultOf(evaluator, exports) : readMember(evaluator, exports, name);
}

/** Of a barrel's modules, only those that can hold the name are parsed. */
function searchStars(evaluator: Evaluator, stars: Value[]): (name: string) => Value {
  const searching = new Set<string>();
  return (name) => {
    if (name === 'default' || searching.has(name)) return undefined;
    searching.add(name);
    let found: Value;
    for (const star of stars) {
      const text = star instanceof Deferred ? star.module?.text : undefined;
      if (text === undefined || !(text.includes(name) || /export\s*\*/.test(text))) continue;
      found ??= readMember(evaluator, settle(star), name);
    }
    searching.delete(name);
    const library = stars.find((star) => star instanceof Unknown);
    return found ?? (library && readMember(evaluator, library, name));
  };
}

/** What `require` returns. */
export function exportsOf(evaluator: Evaluator, target: Target): Value {
  if (typeof target === 'string') return new Unknown(undefined, { kind: 'import', from: target });
  if (!target) return new Unknown();
  return new Deferred(() => evaluator.module(target).module.props.get('exports'), target);
}

/** What `import()` resolves to. */
export function namespaceOf(evaluator: Evaluator, target: Target): Value {
  const exports = exportsOf(evaluator, target);
  if (!(exports instanceof Deferred)) return exports;
  return new Deferred(() => {
    if (evaluator.get(exports, '__esModule') === true) return exports;
    const namespace = new Dict([['default', exports]]);
    namespace.lookUp = (key) => key === '__esModule' || readMember(evaluator, exports, key);
    return namespace;
  }, exports.module);
}

export function defaultOf(evaluator: Evaluator, exports: Value): Value {
  if (exports instanceof Deferred) {
    return new Deferred(() => defaultOf(evaluator, exports.value), exports.module);
  }
  const isEsModule = exports instanceof Unknown || evaluator.get(exports, '__esModule') === true;
  return isEsModule ? readMember(evaluator, exports, 'default') : exports;
}
