import { loosen } from './changes';
import type { Evaluator } from './evaluator';
import { itemsOf } from './members';
import type { CodeSite } from './source';
import { Dict, either, Func, isPrimitive, isTruthy, isUnknownValue, List } from './values';
import { optionsOf, settle, Unknown, type Value } from './values';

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
  flat(call) {
    const bounds = numbersOf(call.args);
    return bounds ? flatten(call, call.list.items, bounds[0] ?? 1) : new Unknown(call.site);
  },
  concat: (call) => flatten(call, [call.list, ...call.args], 1),

  filter(call) {
    const visits = search(call);
    const kept = visits.filter(({ verdict }) => verdict !== false).map(({ item }) => item);
    return derive(
      call,
      kept,
      visits.every(({ verdict }) => verdict !== undefined),
    );
  },
  find(call) {
    const visits = search(call, true);
    const candidates = visits.filter(({ verdict }) => verdict !== false).map(({ item }) => item);
    const isFound = call.list.exact && visits.at(-1)?.verdict;
    return either(isFound ? candidates : [...candidates, undefined]);
  },
  some: (call) => anyIs(true, call),
  every: (call) => anyIs(false, call),
  reduce({ evaluator, list, args: [callback, ...initial], site }) {
    const { length } = list.items;
    if (initial.length === 0 && (!list.exact || length === 0)) evaluator.mayThrow(site);
    let total = [...initial, ...list.items][0];
    for (let index = initial.length > 0 ? 0 : 1; index < length; index++) {
      if (index >= list.items.length) break;
      const args = [total, list.items[index], list.exact ? index : new Unknown(site), list];
      total = visitItem(evaluator, list, index, () => evaluator.call(callback, args));
    }
    return list.exact ? total : roughly(evaluator, total, site);
  },

  slice(call) {
    const bounds = numbersOf(call.args);
    const { items, exact } = call.list;
    return bounds && exact ? derive(call, items.slice(...bounds)) : derive(call, [...items], false);
  },
  splice(call) {
    const [start, ...count] = numbersOf(call.args.slice(0, 2)) ?? [];
    if (start === undefined || !isCertain(call)) return forgetOrder(call, call.args.slice(2));
    return derive(call, call.list.items.splice(start, count[0] ?? Infinity, ...call.args.slice(2)));
  },
  sort: (call) => reorder(call, sortedItems(call)),
  reverse: (call) => reorder(call, call.list.items.toReversed()),
  toSorted(call) {
    const items = sortedItems(call);
    return derive(call, items ?? [...call.list.items], items !== undefined);
  },
  pop: (call) => (isCertain(call) ? call.list.items.pop() : forgetOrder(call)),
  shift: (call) => (isCertain(call) ? call.list.items.shift() : forgetOrder(call)),
  at: onPrimitives('at'),
  includes: onPrimitives('includes'),
  indexOf: onPrimitives('indexOf'),
  join: onPrimitives('join'),
};

export function listMethod(evaluator: Evaluator, name: string): Value {
  if (!Object.hasOwn(METHODS, name)) return name in [] ? unknownMethod(evaluator, name) : undefined;
  return new Func((args, self, site) => {
    const list = settle(self);
    return list instanceof List
      ? METHODS[name]!({ evaluator, list, args, site })
      : new Unknown(site);
  });
}

/** Its result is not known, but what it does to the list and through a callback must still show. */
function unknownMethod(evaluator: Evaluator, name: string): Func {
  return new Func(([first], self, site) => {
    const list = settle(self);
    if (!(list instanceof List)) return new Unknown(site);
    if (name === 'fill' || name === 'copyWithin') loosen(evaluator, list, [new Unknown(site)]);
    else if (first instanceof Func) {
      const any = either([new Unknown(site), ...list.items]);
      evaluator.branches.repeatedly(() => evaluator.call(first, [any, any, any, any]));
    }
    return new Unknown(site);
  });
}

/** Runs `action` for an item, as surely and as often as the list holds it. */
export function visitItem<T>(
  { branches }: Evaluator,
  list: List,
  index: number,
  action: () => T,
): T {
  const item = list.items[index];
  if (list.exact) return action();
  if (isUnknownValue(item)) return branches.repeatedly(action);
  return branches.inDoubt(() => {
    if (!(item instanceof Dict)) return action();
    // A record counts only if its list holds it, and then what is done to it is certain.
    const { branch } = item;
    item.branch = branches.current;
    const result = action();
    item.branch = branch;
    return result;
  });
}

/** The result of work on items of which only some were there. */
export function roughly(evaluator: Evaluator, result: Value, site?: CodeSite): Value {
  return evaluator.forEachOption(result, (it) => {
    if (it instanceof List) return new List([...it.items], false, evaluator.branches.current);
    return isPrimitive(it) ? new Unknown(site) : it;
  });
}

function callBack({ evaluator, list, args: [callback, self], site }: Call, index: number): Value {
  const args = [list.items[index], list.exact ? index : new Unknown(site), list];
  const call = (): Value => evaluator.call(callback, args, self, site);
  if (index < list.items.length) return visitItem(evaluator, list, index, call);
  // The callback has shortened the list, and only some methods stop at its new end.
  evaluator.branches.inDoubt(call);
  return new Unknown(site);
}

function mapItems(call: Call): Value[] {
  return [...call.list.items].map((_, index) => callBack(call, index));
}

/** The callback's verdict on each item, up to the first that is sure to be the one `sought`. */
function search(call: Call, sought?: boolean): { item: Value; verdict?: boolean }[] {
  const { evaluator, list } = call;
  const visits: ReturnType<typeof search> = [];
  evaluator.branches.block(() =>
    [...list.items].some((_, index) => {
      const [item, verdict] = [list.items[index], isTruthy(callBack(call, index))];
      visits.push({ item, verdict });
      if (sought === undefined) return false;
      if (verdict === undefined) evaluator.branches.doubt();
      return list.exact && verdict === sought;
    }),
  );
  return visits;
}

function sortedItems({ evaluator, list, args: [compare] }: Call): Value[] | undefined {
  if (!list.exact) return undefined;
  const items = list.items.map(settle);
  if (compare === undefined) return items.every(isPrimitive) ? items.sort() : undefined;
  let isKnown = !items.some((it) => it instanceof Unknown || optionsOf(it).length > 1);
  items.sort((a, b) => {
    const order = isKnown && settle(evaluator.call(compare, [a, b]));
    isKnown &&= isPrimitive(order);
    return isKnown ? Number(order) : 0;
  });
  return isKnown ? items : undefined;
}

function reorder(call: Call, items: Value[] | undefined): List {
  if (items && isCertain(call)) call.list.items = items;
  else forgetOrder(call);
  return call.list;
}

function derive({ evaluator, list }: Call, items: Value[], exact = true): List {
  return new List(items, exact && list.exact, evaluator.branches.current);
}

function flatten(call: Call, values: Value[], depth: number): List {
  const parts = values.map((value) => {
    const options = optionsOf(value);
    if (depth < 1 || !options.some((it) => it instanceof List)) {
      return new List([value], depth < 1 || !options.some(isUnknownValue));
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
  return list.exact && evaluator.branches.isCertain(list.branch);
}

function insert(call: Call, index: number, items: Value[]): Value {
  const { evaluator, list, site } = call;
  if (isCertain(call)) return (list.items.splice(index, 0, ...items), list.items.length);
  loosen(evaluator, list, items, index);
  return new Unknown(site);
}

function forgetOrder({ evaluator, list, site }: Call, added: Value[] = []): Unknown {
  loosen(evaluator, list, added);
  return new Unknown(site);
}

function anyIs(sought: boolean, call: Call): Value {
  const verdicts = search(call, sought).map(({ verdict }) => verdict);
  if (call.list.exact && verdicts.includes(sought)) return sought;
  return verdicts.every((verdict) => verdict === !sought) ? !sought : new Unknown(call.site);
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
