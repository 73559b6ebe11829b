import type { Evaluator } from './evaluator';
import { listMethod } from './list-methods';
import { functionMethod, promiseMethod, textMethod } from './methods';
import type { CodeSite } from './source';
import { Deferred, Dict, either, Either, exportOf, Func, isNullish, List } from './values';
import { optionsOf, Promised, settle, Unknown, type Value } from './values';

/** A `key` of undefined is one that only the running app knows. */
export function readMember(
  evaluator: Evaluator,
  owner: Value,
  key: string | undefined,
  site?: CodeSite,
): Value {
  if (key === undefined) return anyMemberOf(owner, site);
  const read = (value: Value): Value => readMember(evaluator, value, key, site);

  if (owner instanceof Deferred) return new Deferred(() => read(owner.value), owner.module);
  // Reading from null throws, so the app cannot go that way.
  if (owner instanceof Either)
    return either(owner.options.filter((it) => !isNullish(it)).map(read));
  if (owner instanceof Unknown) {
    return new Unknown(site ?? owner.site, { kind: 'member', of: owner, key });
  }
  if (owner instanceof Dict) return readProperty(evaluator, owner, key, site);
  if (owner instanceof Promised) return promiseMethod(evaluator, key);
  if (owner instanceof List) {
    if (key !== 'length' && !isIndex(key)) return listMethod(evaluator, key);
    if (!owner.exact) return key === 'length' ? new Unknown(site) : anyMemberOf(owner, site);
    return key === 'length' ? owner.items.length : owner.items[Number(key)];
  }
  if (typeof owner === 'string' && key === 'length') return owner.length;
  if (typeof owner === 'string' && isIndex(key)) return owner[Number(key)];
  return owner === null || owner === undefined ? undefined : textMethod(evaluator, owner, key);
}

function readProperty(evaluator: Evaluator, owner: Dict, key: string, site?: CodeSite): Value {
  if (owner.props.has(key)) return owner.props.get(key);
  if (owner.lookUp) return owner.lookUp(key);
  if (owner.rest) return readMember(evaluator, owner.rest, key, site);
  if (key === 'hasOwnProperty') return new Func(([name]) => hasKey(owner, toKey(name), site));
  if (owner instanceof Func) return functionMethod(evaluator, owner, key);
  return key in {} ? new Unknown(site) : undefined;
}

/** The lists and objects are kept among the options, since the code may go on to change them. */
function anyMemberOf(owner: Value, site?: CodeSite): Value {
  const members = (owner instanceof Either ? owner.options : [owner]).flatMap((it) => {
    if (it instanceof List) return it.items;
    return it instanceof Dict ? [...it.props.values()] : [];
  });
  const options = members.flatMap((it): Value[] => (it instanceof Either ? it.options : [it]));
  return either([
    new Unknown(site),
    ...options.filter((it) => it instanceof Dict || it instanceof List),
  ]);
}

export function hasKey(owner: Dict, key: string | undefined, site?: CodeSite): Value {
  if (key === undefined || owner.mayLack?.has(key)) return new Unknown(site);
  return owner.props.has(key) || (owner.rest || owner.lookUp ? new Unknown(site) : false);
}

/** Surely null or undefined. Another module is not read to find that out. */
export function isMissing(value: Value): boolean {
  return !(value instanceof Deferred) && isNullish(value) === true;
}

/** For a use of `owner` that null and undefined do not allow. */
export function throwIfNullish(evaluator: Evaluator, owner: Value): void {
  if (owner instanceof Deferred || !evaluator.branches.isInTry) return;
  const isSafe = (it: Value): boolean =>
    isNullish(it) === false ||
    exportOf(it) !== undefined ||
    (it instanceof Unknown && evaluator.isTracing);
  if (!optionsOf(owner).every(isSafe)) evaluator.mayThrow();
}

export function toKey(value: Value): string | undefined {
  const key = settle(value);
  return typeof key === 'object' && key !== null ? undefined : String(key);
}

/** What `[...value]` holds. */
export function itemsOf(value: Value, site?: CodeSite): List {
  const options = optionsOf(value);
  const lists = options.map((option) => {
    if (option instanceof List) return option;
    if (typeof option === 'string') return new List([...option]);
    if (isNullish(option)) return new List([]);
    return new List([new Unknown((option instanceof Unknown && option.site) || site)], false);
  });
  const exact = lists.length === 1 && lists[0]!.exact;
  return new List(
    lists.flatMap(({ items }) => items),
    exact,
  );
}

/** What `Object.keys` gives. */
export function keysOf(value: Value): List {
  const { props, rest, mayLack } = propsOf(value);
  // An object lists its indexes first, and in order.
  const keys = Object.keys(Object.fromEntries(props));
  const isExact = !rest && mayLack!.size === 0 && optionsOf(value).length === 1;
  return new List(rest ? [...keys, rest] : keys, isExact);
}

/** What `{ ...value }` holds. */
export function propsOf(value: Value): Dict {
  const options = optionsOf(value);
  const dicts = options.map((option) => {
    if (option instanceof Dict) return option;
    const items =
      option instanceof List ? option.items : typeof option === 'string' ? option.split('') : [];
    const dict = new Dict(items.map((item, index) => [String(index), item]));
    if (option instanceof Unknown) dict.rest = option;
    if (option instanceof List && !option.exact) {
      const any = either([...items, new Unknown()]);
      dict.props.forEach((_, key) => dict.props.set(key, any));
      dict.mayLack = new Set(dict.props.keys());
      dict.rest = new Unknown();
    }
    return dict;
  });
  const keys = new Set(dicts.flatMap(({ props }) => [...props.keys()]));
  const merged = new Dict(
    [...keys].map((key) => [key, either(dicts.map(({ props }) => props.get(key)))]),
  );
  const lacks = (key: string): boolean =>
    dicts.some((it) => !it.props.has(key) || it.mayLack?.has(key));
  merged.mayLack = new Set([...keys].filter(lacks));
  merged.rest = dicts.find(({ rest }) => rest)?.rest;
  return merged;
}

export function withoutKeys(evaluator: Evaluator, source: Value, keys: unknown[]): Dict {
  const { props, rest, mayLack } = propsOf(source);
  const kept = [...props].filter(([key]) => !keys.includes(key));
  return Object.assign(new Dict(kept, evaluator.branches.current), { rest, mayLack });
}

export function isIndex(key: string): boolean {
  return /^(0|[1-9]\d*)$/.test(key);
}
