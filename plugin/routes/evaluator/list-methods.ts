import type { Evaluator } from './evaluator';
import { itemsOf } from './members';
import type { CodeSite } from './source';
import { either, Func, isPrimitive, isTruthy, List, optionsOf, settle, Unknown } from './values';
import type { Value } from './values';

interface Call {
  evaluator: Evaluator;
  list: List;
  args: Value[];
  site?: CodeSite;
}

const METHODS: Record<string, (call: Call) => Value> = {
  push: (call) => insert(call, call.list.items.length, call.args),
  unshift: (call) => insert(call, 0, call.args),
  forEach: (call) => void mapItems(call),
  map: (call) => derive(call, mapItems(call)),
  flatMap: (call) => flatten(call, mapItems(call), 1),
  flat: (call) => flatten(call, call.list.items, numbersOf(call.args)?.[0] ?? 1),
  concat: (call) => flatten(call, [call.list, ...call.args], 1),

  filter(call) {
    const verdicts = mapItems(call).map(isTruthy);
    const kept = call.list.items.filter((_, index) => verdicts[index] !== false);
    return derive(call, kept, !verdicts.includes(undefined));
  },
  find(call) {
    const verdicts = mapItems(call).map(isTruthy);
    const first = call.list.exact ? verdicts.indexOf(true) : -1;
    const candidates = call.list.items.filter(
      (_, index) => verdicts[index] !== false && (first < 0 || index <= first),
    );
    return either(first < 0 ? [...candidates, undefined] : candidates);
  },
  some: (call) => anyIs(true, call, mapItems(call).map(isTruthy)),
  every: (call) => anyIs(false, call, mapItems(call).map(isTruthy)),
  reduce({ evaluator, list, args: [callback, ...initial] }) {
    const [first, ...others] = [...initial, ...list.items];
    const offset = list.items.length - others.length;
    return others.reduce(
      (total, item, index) => evaluator.call(callback, [total, item, index + offset, list]),
      first,
    );
  },

  slice(call) {
    const bounds = numbersOf(call.args);
    const { items, exact } = call.list;
    return bounds && exact ? derive(call, items.slice(...bounds)) : derive(call, [...items], false);
  },
  splice: (call) => forgetOrder(call, call.args.slice(2)),
  sort: (call) => forgetOrder(call) && call.list,
  reverse: ({ list }) => Object.assign(list, { items: list.items.toReversed() }),
  toSorted: (call) => derive(call, [...call.list.items], false),
  pop: (call) => (isCertain(call) ? call.list.items.pop() : forgetOrder(call)),
  shift: (call) => (isCertain(call) ? call.list.items.shift() : forgetOrder(call)),
  at: onPrimitives('at'),
  includes: onPrimitives('includes'),
  indexOf: onPrimitives('indexOf'),
  join: onPrimitives('join'),
};

export function listMethod(evaluator: Evaluator, name: string): Value {
  if (!Object.hasOwn(METHODS, name)) return name in [] ? new Unknown() : undefined;
  return new Func((args, self, site) => {
    const list = settle(self);
    return list instanceof List
      ? METHODS[name]!({ evaluator, list, args, site })
      : new Unknown(site);
  });
}

function mapItems({ evaluator, list, args: [callback], site }: Call): Value[] {
  return [...list.items].map((item, index) =>
    evaluator.call(callback, [item, list.exact ? index : new Unknown(site), list], undefined, site),
  );
}

function derive({ evaluator, list }: Call, items: Value[], exact = true): List {
  return new List(items, exact && list.exact, evaluator.branchDepth);
}

function flatten(call: Call, values: Value[], depth: number): List {
  const parts = values.map((value) => {
    const options = optionsOf(value);
    if (depth < 1 || !options.some((it) => it instanceof List)) {
      return new List([value], !(options[0] instanceof Unknown) || options[0].isObject);
    }
    const { items, exact } = itemsOf(
      either(options.map((it) => (it instanceof List ? it : new List([it])))),
    );
    const flat = depth > 1 ? flatten(call, items, Math.min(depth, 10) - 1) : new List(items);
    return new List(flat.items, exact && flat.exact);
  });
  const items = parts.flatMap((part) => part.items);
  return derive(
    call,
    items,
    parts.every(({ exact }) => exact),
  );
}

function isCertain({ evaluator, list }: Call): boolean {
  return list.exact && evaluator.branchDepth <= list.branchDepth;
}

function insert(call: Call, index: number, items: Value[]): Value {
  call.list.exact = isCertain(call);
  call.list.items.splice(index, 0, ...items);
  return call.list.exact ? call.list.items.length : new Unknown(call.site);
}

function forgetOrder({ list, site }: Call, added: Value[] = []): Unknown {
  list.items.push(...added);
  list.exact = false;
  return new Unknown(site);
}

function anyIs(sought: boolean, { list, site }: Call, verdicts: (boolean | undefined)[]): Value {
  if (list.exact && verdicts.includes(sought)) return sought;
  return verdicts.every((verdict) => verdict === !sought) ? !sought : new Unknown(site);
}

function numbersOf(args: Value[]): number[] | undefined {
  const settled = args.map(settle);
  return settled.every((arg) => typeof arg === 'number') ? settled : undefined;
}

function onPrimitives(name: 'at' | 'includes' | 'indexOf' | 'join'): (call: Call) => Value {
  return ({ list, args, site }) => {
    const [items, settledArgs] = [list.items.map(settle), args.map(settle)];
    if (!list.exact || ![...items, ...settledArgs].every(isPrimitive)) return new Unknown(site);
    return Reflect.apply(items[name], items, settledArgs) as Value;
  };
}
