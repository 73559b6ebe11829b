import type { BinaryOperator, UnaryOperator } from 'acorn';
import { hasKey } from './members';
import type { CodeSite } from './source';
import { Dict, either, Func, isNullish, isPrimitive, isTruthy, optionsOf, Unknown } from './values';
import type { Settled, Value } from './values';

// The casts are for the compiler: any primitive may arrive, and JavaScript's own rules apply.
const ARITHMETIC: Partial<Record<BinaryOperator, (a: number, b: number) => Value>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function binary(operator: BinaryOperator, left: Value, right: Value, site: CodeSite): Value {
  const apply = (a: Settled, b: Settled): Value => {
    if (/^[=!]=/.test(operator)) {
      const equal = equals(a, b, operator.length === 3);
      return equal === undefined ? new Unknown(site) : equal === operator.startsWith('=');
    }
    if (operator === 'in' && isPrimitive(a) && b instanceof Dict) {
      return String(a) in (b instanceof Func ? Function : {})
        ? new Unknown(site)
        : hasKey(b, String(a), site);
    }
    const compute = isPrimitive(a) && isPrimitive(b) && ARITHMETIC[operator];
    const result = compute ? compute(a as number, b as number) : new Unknown(site);
    return typeof result === 'string' && result.length > 1e5 ? new Unknown(site) : result;
  };
  return either(optionsOf(left).flatMap((a) => optionsOf(right).map((b) => apply(a, b))));
}

function equals(a: Settled, b: Settled, strict: boolean): boolean | undefined {
  const isOpen = (it: Settled, other: Settled): boolean =>
    (it instanceof Unknown && !(it.isObject && isPrimitive(other))) ||
    // `==` would turn the object into a primitive.
    (!strict && !isPrimitive(it) && isPrimitive(other) && !isNullish(other));
  if (isOpen(a, b) || isOpen(b, a)) return undefined;
  return strict || !isPrimitive(a) || !isPrimitive(b) ? a === b : a == b;
}

export function unary(operator: UnaryOperator, operand: Value, site: CodeSite): Value {
  if (operator === 'void') return undefined;
  const apply = (value: Settled): Value => {
    if (operator === '!') return isTruthy(value) === undefined ? new Unknown(site) : !value;
    if (value instanceof Unknown) return new Unknown(site);
    if (operator === 'typeof') return value instanceof Func ? 'function' : typeof value;
    if (!isPrimitive(value)) return new Unknown(site);
    return operator === '~' ? ~Number(value) : operator === '-' ? -Number(value) : Number(value);
  };
  return either(optionsOf(operand).map(apply));
}
