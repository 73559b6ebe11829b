/** What preset-env cannot know, as it sees only parts of a bundle. */
import { createConfigItem, template, types as t } from '@babel/core';
import type { BabelFile, ConfigItem, NodePath, PluginObj } from '@babel/core';
import { dropUnusedDeclarations } from './dead-code';
import { helperReference, trueGlobal } from './helpers';

/** What the plugin is to do with the program at hand, and what it found. */
export interface Pass {
  shadowed: string[];
  sharedHelpers: boolean;
  helpers: Set<string>;
  /** The functions that stand in for those around the regions. */
  wrappers: t.FunctionExpression[];
  renameBlockScoped?: boolean;
  hideImports?: boolean;
  hideBigInts?: boolean;
  selfContained?: boolean;
}

// Babel sets its plugins up once for each set of options, so what varies is passed beside them.
let current: Pass;

export function pluginFor(pass: Pass): ConfigItem {
  current = pass;
  return PLUGIN;
}

const PLUGIN = createConfigItem(
  (): PluginObj => ({
    pre(file: BabelFile) {
      (file as unknown as Map<string, unknown>).set('helperGenerator', (name: string) => {
        current.helpers.add(name);
        return helperReference(name, current.sharedHelpers);
      });
      if (current.selfContained) {
        dropUnusedDeclarations(
          file.path.get('body.0.expression') as NodePath<t.FunctionExpression>,
        );
        // Bindings still list the references that were removed, and Babel would follow them.
        file.path.scope.crawl();
      }
      pinOuterNames(file.path);
      if (current.renameBlockScoped) file.path.traverse({ Scopable: renameBlockScoped });
    },
    post({ path }: BabelFile) {
      if (current.shadowed.length > 0) path.traverse({ Identifier: reachHiddenGlobal });
    },
    visitor: { Import: hideImport, BigIntLiteral: hideBigInt },
  }),
  { type: 'plugin' },
);

/** Code outside the regions uses what they declare. Babel renames nothing that is also a global. */
function pinOuterNames(program: NodePath<t.Program>): void {
  for (const statement of program.get('body').slice(0, current.wrappers.length)) {
    const { scope } = statement.get('expression') as NodePath;
    for (const name of Object.keys(scope.bindings)) program.scope.addGlobal(t.identifier(name));
  }
}

/** As a `var`, a block's variable in an inlined entry would hide a global from every factory. */
function renameBlockScoped(path: NodePath<t.Scopable>): void {
  if (path.isFunction() || path.isClass() || path.scope.path !== path) return;
  if (!current.wrappers.includes(path.getFunctionParent()?.node as t.FunctionExpression)) return;
  for (const [name, { kind }] of Object.entries(path.scope.bindings)) {
    if (kind === 'let' || kind === 'const') path.scope.rename(name);
  }
}

/** Concatenation puts lodash's `var WeakMap` into the scope where Babel writes `new WeakMap()`. */
function reachHiddenGlobal(path: NodePath<t.Identifier>): void {
  const { name } = path.node;
  if (!current.shadowed.includes(name) || !path.isReferenced()) return;
  const inHelper = current.wrappers.length === 0 && !path.scope.getBinding(name);
  const isGenerated =
    path.parentPath.isNewExpression() && !path.parent.loc && /^(Weak(Map|Set)|RegExp)$/.test(name);
  if (inHelper || isGenerated) path.replaceWith(trueGlobal(name));
}

/** As a call, it fails only when an old browser gets to it. */
function hideBigInt(path: NodePath<t.BigIntLiteral>): void {
  if (!current.hideBigInts) return;
  const digits = t.stringLiteral(String(BigInt(path.node.value)));
  const isKey = path.key === 'key' && !('computed' in path.parent && path.parent.computed);
  const callee = current.shadowed.includes('BigInt')
    ? trueGlobal('BigInt')
    : t.identifier('BigInt');
  path.replaceWith(isKey ? digits : t.callExpression(callee, [digits]));
}

/** In a string, `import()` fails only when an old browser calls it, and not the whole file with it. */
function hideImport(path: NodePath<t.Import>): void {
  if (!current.hideImports) return;
  const names = (path.parent as t.CallExpression).arguments.length > 1 ? 'url, options' : 'url';
  path.replaceWith(
    template.expression.ast(`function (${names}) {
      return new Promise(function (resolve) {
        resolve(Function("${names}", "return import(${names})")(${names}));
      });
    }`),
  );
}
