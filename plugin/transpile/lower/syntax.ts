import type { AnyNode, Function as FunctionNode, Literal } from 'acorn';
import { NATIVE_IMPORT, type Unlowerable } from '../targets';

/** A transform of preset-env, or a syntax that none can lower. */
export type Feature = `transform-${string}` | `bugfix/${string}` | Unlowerable;

type Note = (feature: Feature, node: AnyNode) => void;

/** Calls `note` for each feature that `node` itself uses. Noting too much only costs time. */
export function noteFeatures(node: AnyNode, parent: AnyNode, code: string, note: Note): void {
  switch (node.type) {
    case 'Identifier':
      if (node.end - node.start !== node.name.length || /[\ud800-\udbff]/.test(node.name)) {
        note('transform-unicode-escapes', node);
      }
      return;
    case 'Literal':
      return noteLiteral(node, note);
    case 'TemplateLiteral':
      return note('transform-template-literals', node);
    case 'TaggedTemplateExpression':
      return note('bugfix/transform-tagged-template-caching', node);
    case 'ArrowFunctionExpression':
      note('transform-arrow-functions', node);
      if (node.async) note('bugfix/transform-async-arrows-in-class', node);
      return noteFunction(node, note);
    case 'FunctionDeclaration':
      note('transform-block-scoped-functions', node);
      return noteFunction(node, note);
    case 'FunctionExpression':
      return noteFunction(node, note);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return note('transform-classes', node);
    case 'PropertyDefinition':
      note('transform-class-properties', node);
      note('bugfix/transform-safari-class-field-initializer-scope', node);
      if (node.static) note('bugfix/transform-v8-static-class-fields-redefine-readonly', node);
      if (node.computed) note('bugfix/transform-firefox-class-in-computed-class-key', node);
      return;
    case 'MethodDefinition':
      if (node.key.type === 'PrivateIdentifier') note('transform-private-methods', node);
      return;
    case 'StaticBlock':
      return note('transform-class-static-block', node);
    case 'Super':
      return note('transform-object-super', node);
    case 'VariableDeclaration':
      if (node.kind === 'var') return;
      if (node.kind.endsWith('using')) note('transform-explicit-resource-management', node);
      note('transform-block-scoping', node);
      note('bugfix/transform-safari-block-shadowing', node);
      return note('bugfix/transform-safari-for-shadowing', node);
    case 'ObjectExpression':
      if (hasDuplicateKey(node.properties)) note('transform-duplicate-keys', node);
      return;
    case 'Property':
      if (node.shorthand || node.method) note('transform-shorthand-properties', node);
      if (node.computed) note('transform-computed-properties', node);
      return;
    case 'ArrayPattern':
      if (node.elements.at(-1)?.type === 'RestElement' && isGivenArrayLiteral(parent)) {
        note('bugfix/transform-safari-rest-destructuring-rhs-array', node);
      }
      return note('transform-destructuring', node);
    case 'ObjectPattern':
      return note('transform-destructuring', node);
    case 'SpreadElement':
    case 'RestElement':
      return note(
        parent.type.startsWith('Object') ? 'transform-object-rest-spread' : 'transform-spread',
        node,
      );
    case 'ForOfStatement':
      if (node.await) note('transform-async-generator-functions', node);
      return note('transform-for-of', node);
    case 'CatchClause':
      if (!node.param) note('transform-optional-catch-binding', node);
      return;
    case 'ChainExpression':
      if (code.slice(node.start, node.end).includes('...')) {
        note('bugfix/transform-v8-spread-parameters-in-optional-chaining', node);
      }
      return note('transform-optional-chaining', node);
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentExpression':
      if (node.left.type === 'PrivateIdentifier')
        note('transform-private-property-in-object', node);
      if (node.operator in OPERATORS) note(OPERATORS[node.operator as '**'], node);
      return;
    case 'UnaryExpression':
      if (node.operator === 'typeof' && mayMeetSymbol(parent))
        note('transform-typeof-symbol', node);
      return;
    case 'MetaProperty':
      return note(node.meta.name === 'new' ? 'transform-new-target' : 'import.meta', node);
    case 'ImportExpression':
      return note(NATIVE_IMPORT, node);
    case 'ExportAllDeclaration':
      if (node.exported) note('transform-export-namespace-from', node);
  }
}

const OPERATORS = {
  '**': 'transform-exponentiation-operator',
  '**=': 'transform-exponentiation-operator',
  '??': 'transform-nullish-coalescing-operator',
  '??=': 'transform-logical-assignment-operators',
  '||=': 'transform-logical-assignment-operators',
  '&&=': 'transform-logical-assignment-operators',
} as const;

function noteFunction(node: FunctionNode & AnyNode, note: Note): void {
  if (node.async) note('transform-async-to-generator', node);
  if (node.generator) note('transform-regenerator', node);
  if (node.async && node.generator) note('transform-async-generator-functions', node);
  if (node.params.every((param) => param.type === 'Identifier')) return;
  note('transform-parameters', node);
  note('bugfix/transform-edge-default-parameters', node);
  if (node.type === 'FunctionExpression' && node.id) {
    note('bugfix/transform-safari-id-destructuring-collision-in-function-expression', node);
  }
}

function noteLiteral(node: Literal, note: Note): void {
  const { raw = '', regex, value } = node;
  if (regex) {
    const { flags } = regex;
    const pattern = regex.pattern.replace(/\\[^pP]|\[(?:\\.|[^\]])*\]/g, '');
    const groupNames: string[] = pattern.match(/\(\?<[^=!][^>]*/g) ?? [];
    if (flags.includes('y')) note('transform-sticky-regex', node);
    if (flags.includes('s')) note('transform-dotall-regex', node);
    if (flags.includes('u')) note('transform-unicode-regex', node);
    if (flags.includes('v')) note('transform-unicode-sets-regex', node);
    if (flags.includes('d')) note('the d flag of a regular expression', node);
    if (/\\p\{/i.test(raw)) note('transform-unicode-property-regex', node);
    if (/\(\?[ims-]+:/.test(pattern)) note('transform-regexp-modifiers', node);
    if (/\(\?<[=!]/.test(pattern)) note('a lookbehind in a regular expression', node);
    if (groupNames.length > 0) note('transform-named-capturing-groups-regex', node);
    if (new Set(groupNames).size < groupNames.length) {
      note('transform-duplicate-named-capturing-groups-regex', node);
    }
  } else if (typeof value === 'string') {
    if (raw.includes('\\u{')) note('transform-unicode-escapes', node);
    if (/[\u2028\u2029]/.test(raw)) note('transform-json-strings', node);
  } else {
    if (node.bigint !== undefined) note('a BigInt literal', node);
    if (raw.includes('_')) note('transform-numeric-separator', node);
    if (/^0[bo]/i.test(raw)) note('transform-literals', node);
  }
}

function hasDuplicateKey(properties: AnyNode[]): boolean {
  const keys = properties.flatMap((property) => {
    if (property.type !== 'Property' || property.computed || property.kind !== 'init') return [];
    const { key } = property;
    return key.type === 'Identifier' ? key.name : String((key as Literal).value);
  });
  return new Set(keys).size < keys.length;
}

function isGivenArrayLiteral(parent: AnyNode): boolean {
  const value = 'init' in parent ? parent.init : 'right' in parent ? parent.right : undefined;
  return value?.type === 'ArrayExpression';
}

/** A polyfilled symbol is an object, so only a comparison with some other type stays right. */
function mayMeetSymbol(parent: AnyNode): boolean {
  if (parent.type !== 'BinaryExpression' || !/^[!=]==?$/.test(parent.operator)) return true;
  const literal = [parent.left, parent.right].find((side) => side.type === 'Literal');
  return !literal || literal.value === 'symbol' || literal.value === 'object';
}
