/** Makes the text of a lowered function complete: all that Babel adds for it goes inside it. */
import { template, types as t } from '@babel/core';
import { helperNameOf, helperReference } from '../helpers';

/** The functions that are to hold their own helpers, and their bodies: Babel keeps one or the other. */
export type Enclosures = Set<t.Node>;

/** Before lowering, which would leave of an async function or a class only a stub. */
export function encloseStringified(
  ast: t.File,
  isStringified: (body: t.Node) => boolean,
  lacks: (feature: string) => boolean,
): Enclosures {
  const chosen: (t.Function | t.Class)[] = [];
  t.traverseFast(ast, (node) => {
    if ((t.isFunction(node) || t.isClass(node)) && isStringified(node.body)) chosen.push(node);
  });
  const functions = chosen.flatMap((node) =>
    t.isClass(node) ? encloseClass(node) : encloseFunction(node, lacks),
  );
  return new Set(functions.flatMap((node) => [node, node.body]));
}

function encloseFunction(node: t.Function, lacks: (feature: string) => boolean): t.Function[] {
  const isArrow = t.isArrowFunctionExpression(node);
  if (!t.isBlockStatement(node.body)) {
    Object.assign(node, {
      body: t.blockStatement([t.returnStatement(node.body)]),
      expression: false,
    });
  }
  const { async, generator } = node;
  const becomesStub =
    (async && lacks('transform-async-to-generator')) ||
    (generator && lacks(async ? 'transform-async-generator-functions' : 'transform-regenerator'));
  if (!becomesStub || needsItsPlace(node, isArrow)) return [node];

  // `async function f(a) {…}` becomes `function f(a) { return (async function (a) {…}).apply(…) }`.
  const params = node.params as t.FunctionParameter[];
  const inner = t.functionExpression(null, params, node.body as t.BlockStatement, generator, async);
  const optional = params.findIndex(
    (param) => t.isAssignmentPattern(param) || t.isRestElement(param),
  );
  const call = t.callExpression(t.memberExpression(inner, t.identifier('apply')), [
    t.thisExpression(),
    t.identifier('arguments'),
  ]);
  Object.assign(node, {
    ...(isArrow && { type: 'FunctionExpression', id: null }),
    async: false,
    generator: false,
    params: params
      .slice(0, optional < 0 ? undefined : optional)
      .map((_, index) => t.identifier(`__h2split_${index}`)),
    body: t.blockStatement([t.returnStatement(call)]),
  });
  return [node];
}

/** Whether it uses a `super`, or as an arrow a `this`, that a plain function would not have. */
function needsItsPlace(owner: t.Function, isArrow: boolean): boolean {
  let needs = false;
  t.traverseFast(owner, (node) => {
    if (node !== owner && t.isFunction(node) && !t.isArrowFunctionExpression(node))
      return t.traverseFast.skip;
    const isLexical =
      t.isThisExpression(node) ||
      t.isMetaProperty(node) ||
      t.isIdentifier(node, { name: 'arguments' });
    needs ||= t.isSuper(node) || (isArrow && isLexical);
    return undefined;
  });
  return needs;
}

// A lowered class is many statements, so its text is that of a function which runs them. As an
// assignment, that text serves both where an expression and where a declaration is expected.
const CLASS_MAKER = template.expression(
  `(function __h2split_make() {
    var __h2split_class = %%definition%%;
    var __h2split_text = __h2split_class.toString;
    if (Object.prototype.hasOwnProperty.call(__h2split_class, 'toString')) return __h2split_class;
    try {
      if (!__h2split_class.name)
        Object.defineProperty(__h2split_class, 'name', { configurable: true, value: %%name%% });
    } catch (error) {}
    return Object.defineProperty(__h2split_class, 'toString', {
      configurable: true,
      writable: true,
      value: function () {
        if (this !== __h2split_class) return __h2split_text.call(this);
        var owner = typeof globalThis === 'object' ? 'globalThis.' : 'self.';
        var variable = /([\\w$]+)[^\\w$]*$/.exec(%%reader%%);
        var names = [this.name || %%name%%, variable && variable[1]].filter(Boolean);
        var targets = names.map(function (name) { return owner + name + ' = '; });
        return targets.join('') + '(' + __h2split_make + ')()\\n';
      },
    });
  })()`,
);

function encloseClass(node: t.Class): t.Function[] {
  let isMovable = true;
  const outside = [
    node.superClass,
    ...node.body.body.map((member) => 'key' in member && member.key),
  ];
  for (const part of outside) {
    t.traverseFast(part || null, ({ type }) => {
      if (/^(This|Await|Yield)Expression$|^Super$/.test(type)) isMovable = false;
    });
  }
  if (!isMovable) return [];

  const { id } = node;
  const definition = t.classExpression(id && t.cloneNode(id), node.superClass, node.body);
  const isDeclaration = t.isClassDeclaration(node) && id;
  // Other code knows it by its variable, whose name after minifying only a function's text tells.
  const reader = isDeclaration
    ? t.functionExpression(null, [], t.blockStatement([t.returnStatement(t.cloneNode(id))]))
    : t.stringLiteral('');
  const call = CLASS_MAKER({
    reader,
    definition,
    name: t.stringLiteral(id?.name ?? ''),
  }) as t.CallExpression;
  replaceNode(
    node,
    isDeclaration ? t.variableDeclaration('let', [t.variableDeclarator(id, call)]) : call,
  );
  return [call.callee as t.Function];
}

/**
 * After lowering. `hoisted` is what Babel declared at the program's top, and `define` gives the
 * source of helpers. Returns the source that was added.
 */
export function addOwnHelpers(
  program: t.Node,
  enclosures: Enclosures,
  hoisted: t.Statement[],
  define: (helpers: string[]) => string,
): string {
  const declarators = hoisted.flatMap((node) =>
    t.isVariableDeclaration(node) ? node.declarations : [],
  );
  const owners: t.Function[] = [];
  t.traverseFast(program, (node) => {
    if (t.isFunction(node) && (enclosures.has(node) || enclosures.has(node.body)))
      owners.push(node);
  });

  // The innermost first, as each may be stringified by itself.
  const sources = owners.toReversed().map((owner) => {
    const helpers = new Set<string>();
    const copies = new Set<t.VariableDeclarator>();
    t.traverseFast(owner.body, (node) => {
      const helper = helperNameOf(node);
      if (helper) {
        helpers.add(helper);
        replaceNode(node, t.identifier(ownName(helperReference(helper, false) as t.Identifier)));
      } else if (t.isIdentifier(node)) {
        const declarator = declarators.find(({ id }) => t.isIdentifier(id, { name: node.name }));
        if (declarator) copies.add(declarator);
      }
    });
    const source = helpers.size > 0 ? define([...helpers]) : '';
    const definitions = template.statements.ast(source);
    t.traverseFast(t.program(definitions), (node) => {
      if (t.isIdentifier(node) && helperNameOf(node)) node.name = ownName(node);
    });
    const variables = [...copies].map((copy) => t.variableDeclaration('var', [t.cloneNode(copy)]));
    (owner.body as t.BlockStatement).body.unshift(...definitions, ...variables);
    return source;
  });
  return sources.join('\n');
}

/** A name that is not taken for that of a shared helper. */
function ownName({ name }: t.Identifier): string {
  return `${name}_own`;
}

function replaceNode(node: t.Node, replacement: t.Node): void {
  for (const key of t.VISITOR_KEYS[node.type] ?? []) Reflect.deleteProperty(node, key);
  Object.assign(node, replacement);
}
