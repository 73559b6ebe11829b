import type { Pattern } from 'acorn';
import { writeMember } from './changes';
import { evaluate, evaluateKey } from './expressions';
import { itemsOf, readMember, throwIfNullish, withoutKeys } from './members';
import type { Scope } from './scope';
import { Deferred, List, type Value } from './values';

/** Destructures `value`. Names are declared in `declareIn`, or else assigned. */
export function bind(pattern: Pattern, value: Value, scope: Scope, declareIn?: Scope): void {
  const { evaluator } = scope;
  const bindPart = (part: Pattern, inner: Value): void => bind(part, inner, scope, declareIn);
  const read = (key?: string): Value => readMember(evaluator, value, key, scope.site(pattern));

  switch (pattern.type) {
    case 'Identifier':
      return declareIn ? declareIn.declare(pattern.name, value) : scope.assign(pattern.name, value);
    case 'MemberExpression':
      return placeOf(pattern, scope).write(value);
    case 'AssignmentPattern': {
      const orDefault = (): Value =>
        evaluator.forEachOption(value, (it) =>
          it === undefined ? evaluate(pattern.right, scope) : it,
        );
      const filled =
        value instanceof Deferred ? new Deferred(orDefault, value.module) : orDefault();
      return bindPart(pattern.left, filled);
    }
    case 'ArrayPattern':
      throwIfNullish(evaluator, value);
      return pattern.elements.forEach((element, index) => {
        if (element?.type !== 'RestElement') return element && bindPart(element, read(`${index}`));
        const { items, exact } = itemsOf(value, scope.site(pattern));
        bindPart(
          element.argument,
          new List(exact ? items.slice(index) : items, exact, evaluator.branches.current),
        );
      });
    case 'ObjectPattern': {
      throwIfNullish(evaluator, value);
      const taken: unknown[] = [];
      for (const property of pattern.properties) {
        if (property.type === 'RestElement') {
          bindPart(property.argument, withoutKeys(evaluator, value, taken));
        } else {
          const key = evaluateKey(property.key, property, scope);
          taken.push(key);
          bindPart(property.value, read(key));
        }
      }
    }
  }
}

/** The left side of an assignment. Its object and key are worked out once, and first. */
export function placeOf(
  pattern: Pattern,
  scope: Scope,
): { read(): Value; write(value: Value): void } {
  if (pattern.type !== 'MemberExpression') {
    return { read: () => evaluate(pattern, scope), write: (value) => bind(pattern, value, scope) };
  }
  const { evaluator } = scope;
  const owner = evaluate(pattern.object, scope);
  const key = evaluateKey(pattern.property, pattern, scope);
  const checked = (): Value => (throwIfNullish(evaluator, owner), owner);
  return {
    read: () => readMember(evaluator, checked(), key, scope.site(pattern)),
    write: (value) => writeMember(evaluator, checked(), key, value),
  };
}

export function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((it) => namesIn(it.type === 'Property' ? it.value : it));
    default:
      return [];
  }
}
