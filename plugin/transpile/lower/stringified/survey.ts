/** One walk that lists where a unit turns values into text, stores them and passes them on. */
import type { AnyNode, CallExpression, NewExpression, Program } from 'acorn';
import type { Binding, Scopes } from '../scopes';
import { forEachChild, isFunction, keyOf, nameOf } from '../tree';

export type Call = CallExpression | NewExpression;

/** Stands for a key that is computed. */
export const ANY_KEY = '*';

export interface Survey {
  /** Expressions that are turned into text. */
  texts: AnyNode[];
  calls: Call[];
  /** The call that a function literal is an argument of. */
  receivers: Map<AnyNode, Call>;
  /** The values of all properties, methods and exports of a name, whatever their object. */
  fields: Map<string, AnyNode[]>;
  /** What is put into a variable's object, or into `this`, after it was made. */
  stores: Map<Binding | 'this', { key: string; value: AnyNode }[]>;
  /** Where a worker or a worklet is started from something other than a file of the build. */
  workers: number[];
}

export function survey(program: Program, scopes: Scopes): Survey {
  const found: Survey = {
    texts: [],
    calls: [],
    receivers: new Map(),
    fields: new Map(),
    stores: new Map(),
    workers: [],
  };

  function store(object: AnyNode, key: string, value: AnyNode): void {
    const owner = object.type === 'Identifier' ? scopes.bindingOf(object) : undefined;
    if (owner) append(found.stores, owner, { key, value });
    else if (object.type === 'ThisExpression') append(found.stores, 'this', { key, value });
  }

  function readCall(call: Call): void {
    const { callee, arguments: args } = call;
    const [first, second] = args;
    const name = nameOf(callee) ?? '';
    const object = callee.type === 'MemberExpression' ? callee.object : undefined;
    if (object && /^(toString|join)$/.test(name)) found.texts.push(object);
    if (!first) return;

    found.calls.push(call);
    for (const arg of args) if (isFunction(arg)) found.receivers.set(arg, call);
    if (takesText(name, object)) found.texts.push(...args);
    if (object && name === 'map' && nameOf(first) === 'String') found.texts.push(object);
    if (object && name === 'push') args.forEach((arg) => store(object, ANY_KEY, arg));
    if (object && name === 'set' && second) store(object, ANY_KEY, second);
    if (name === 'd' && second && object && nameOf(object) === '__webpack_require__') {
      readExports(second);
      if (args[2]) readExportedValues(args[2]);
    }
    const isFile = first.type === 'Literal' || first.type === 'NewExpression';
    if (/^(Worker|SharedWorker|addModule)$/.test(name) && !isFile) found.workers.push(call.start);
  }

  /** webpack writes `{ a: () => a }`, `['a', () => a]` or `['a', 0, a]`. */
  function readExports(list: AnyNode): void {
    if (list.type === 'ObjectExpression') {
      for (const property of list.properties) {
        if (property.type === 'Property') addExport(keyOf(property), property.value);
      }
    } else if (list.type === 'ArrayExpression') {
      const items = [...list.elements];
      for (let key; (key = items.shift());) {
        const name = key.type === 'Literal' ? String(key.value) : undefined;
        const value = items.shift();
        if (value?.type !== 'Literal') addExport(name, value);
        else if (name && items[0]) append(found.fields, name, items.shift() as AnyNode);
      }
    }
  }

  /** Rspack writes constants apart, as `{ a }`. */
  function readExportedValues(list: AnyNode): void {
    for (const property of list.type === 'ObjectExpression' ? list.properties : []) {
      const name = property.type === 'Property' && keyOf(property);
      if (name) append(found.fields, name, property.value);
    }
  }

  function addExport(name: string | undefined, getter?: AnyNode | null): void {
    if (name && getter) resultsOf(getter).forEach((value) => append(found.fields, name, value));
  }

  function visit(node: AnyNode): void {
    switch (node.type) {
      case 'Identifier':
      case 'Literal':
        return;
      case 'TemplateLiteral':
        found.texts.push(...node.expressions);
        break;
      case 'BinaryExpression':
        if (node.operator === '+') found.texts.push(node.left, node.right);
        break;
      case 'AssignmentExpression':
        if (node.operator === '+=') found.texts.push(node.right);
        else if (node.left.type === 'MemberExpression') {
          store(node.left.object, keyOf(node.left) ?? ANY_KEY, node.right);
          append(found.fields, keyOf(node.left) ?? ANY_KEY, node.right);
        }
        break;
      case 'Property':
      case 'MethodDefinition':
      case 'PropertyDefinition':
        if (node.value) append(found.fields, keyOf(node) ?? ANY_KEY, node.value);
        break;
      case 'CallExpression':
      case 'NewExpression':
        readCall(node);
    }
    forEachChild(node, visit);
  }

  visit(program);
  return found;
}

function takesText(name: string, object: AnyNode | undefined): boolean {
  if (name === 'call') return object !== undefined && nameOf(object) === 'toString';
  // Babel writes a template as `''.concat(a, 'b').concat(c)`.
  if (name === 'concat') return object?.type === 'Literal' || object?.type === 'CallExpression';
  return /^(String|Blob|File|encodeURI(Component)?|btoa)$/.test(name);
}

/** What a function returns outside any branch. */
export function resultsOf(node: AnyNode): AnyNode[] {
  if (!isFunction(node)) return [];
  if (node.body.type !== 'BlockStatement') return [node.body];
  return node.body.body.flatMap((last) => (last.type === 'ReturnStatement' && last.argument) || []);
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
