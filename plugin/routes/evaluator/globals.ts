import { copyProps, writeMember } from './changes';
import type { Evaluator } from './evaluator';
import { listMethod, visitItem } from './list-methods';
import { itemsOf, keysOf, propsOf, readMember, toKey } from './members';
import { Deferred, Dict, Func, isPrimitive, isTruthy, List, Promised, settle } from './values';
import { Unknown, type Native, type Value } from './values';

/** The built-ins with which apps put route tables together. Any other global is unknown. */
export function createGlobals(evaluator: Evaluator): Map<string, Value> {
  const list = (items: Value[], exact = true): List =>
    new List(items, exact, evaluator.branches.current);
  const listProps =
    (toItem: (key: Value, value: Value) => Value): Native =>
    ([source]) => {
      const { props } = propsOf(source);
      const { items, exact } = keysOf(source);
      const valueAt = (key: Value): Value => (typeof key === 'string' ? props.get(key) : key);
      return list(
        items.map((key) => toItem(key, valueAt(key))),
        exact,
      );
    };

  const object = builtIn({
    keys: listProps((key) => key),
    values: listProps((_key, value) => value),
    entries: listProps((key, value) => list([key, value])),
    assign: ([target, ...sources]) => copyProps(evaluator, target, sources),
    freeze: ([value]) => value,
    fromEntries([entries], _self, site) {
      const dict = new Dict([], evaluator.branches.current, site);
      const all = itemsOf(entries, site);
      all.items.forEach((entry, index) => {
        const [key, value] = ['0', '1'].map((at) => readMember(evaluator, entry, at, site));
        visitItem(evaluator, all, index, () => writeMember(evaluator, dict, toKey(key), value));
      });
      return dict;
    },
    defineProperty([target, key, descriptor]) {
      const { props } = propsOf(descriptor);
      const value = props.has('get') ? getter(evaluator, props.get('get')) : props.get('value');
      writeMember(evaluator, target, toKey(key), value);
      return target;
    },
  });

  const array = builtIn({
    isArray: ([value]) =>
      evaluator.forEachOption(value, (it) =>
        it instanceof Unknown && !it.isObject ? new Unknown(it.site) : it instanceof List,
      ),
    from([source, callback], _self, site) {
      const { items, exact } = itemsOf(source, site);
      const copy = list(items, exact);
      return callback ? evaluator.call(listMethod(evaluator, 'map'), [callback], copy) : copy;
    },
  });

  array.props.set('prototype', new List([]));

  const promise = builtIn(
    {
      resolve: ([value]) => new Promised(value),
      all: ([values], _self, site) =>
        new Promised(list(itemsOf(values, site).items.map((it) => evaluator.resolve(it)))),
    },
    ([executor], _self, site) => {
      const results: Value[] = [];
      evaluator.call(executor, [new Func(([value]) => void results.push(value)), new Unknown()]);
      return new Promised(results.length === 1 ? results[0] : new Unknown(site));
    },
  );

  return new Map<string, Value>([
    ['undefined', undefined],
    ['Infinity', Infinity],
    ['NaN', NaN],
    ['Object', object],
    ['Array', array],
    ['Promise', promise],
    ['Boolean', new Func(([value], _self, site) => isTruthy(value) ?? new Unknown(site))],
    ['String', new Func(([value], _self, site) => toKey(value) ?? new Unknown(site))],
    ['structuredClone', new Func(([value]) => clone(evaluator, value))],
  ]);
}

function builtIn(statics: Record<string, Native>, call?: Native): Func {
  const func = new Func(call ?? ((_args, _self, site) => new Unknown(site)));
  for (const [name, native] of Object.entries(statics)) func.props.set(name, new Func(native));
  func.props.delete('prototype');
  func.rest = new Unknown();
  return func;
}

export function getter(evaluator: Evaluator, get: Value, self?: Value): Deferred {
  return new Deferred(() => evaluator.call(get, [], self));
}

export function clone(evaluator: Evaluator, value: Value, depth = 0): Value {
  const copy = (inner: Value): Value => clone(evaluator, inner, depth + 1);
  if (isPrimitive(value) || value instanceof Func || depth > 20 || !evaluator.step()) return value;
  if (value instanceof Deferred) return new Deferred(() => copy(settle(value)), value.module);
  if (value instanceof List)
    return new List(value.items.map(copy), value.exact, evaluator.branches.current);
  if (!(value instanceof Dict)) return value;

  const props = [...value.props].map(([key, inner]) => [key, copy(inner)] as const);
  return Object.assign(new Dict(props, evaluator.branches.current, value.site), {
    rest: value.rest,
    mayLack: new Set(value.mayLack),
  });
}
