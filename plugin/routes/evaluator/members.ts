import type { Evaluator } from './evaluator';
import { listMethod } from './list-methods';
import { functionMethod, promiseMethod, textMethod } from './methods';
import type { CodeSite } from './source';
import { Deferred, Dict, either, Either, Func, isNullish, List } from './values';
import { optionsOf, Promised, settle, Unknown, type Value } from './values';

/** A `key` of undefined is one that only the running app knows. */
export function readMember(
  evaluator: Evaluator,
  owner: Value,
  key: string | undefined,
  site?: CodeSite,
): Value {
  if (key === undefined) return new Unknown(site);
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
    if (!owner.exact) return new Unknown(site);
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
  if (key === 'hasOwnProperty') return new Func(([name]) => owner.props.has(String(settle(name))));
  return owner instanceof Func ? functionMethod(evaluator, owner, key) : undefined;
}

export function writeMember(
  evaluator: Evaluator,
  owner: Value,
  key: string | undefined,
  value: Value,
): void {
  for (const target of optionsOf(owner)) {
    if (target instanceof List) {
      const isCertain =
        key !== undefined && isIndex(key) && evaluator.branchDepth <= target.branchDepth;
      if (isCertain && target.exact && Number(key) <= target.items.length) {
        target.items[Number(key)] = value;
      } else if (key === undefined || key === 'length' || isIndex(key)) {
        target.items.push(value);
        target.exact = false;
      }
    } else if (target instanceof Dict) {
      const isCertain = evaluator.branchDepth <= target.branchDepth && target === settle(owner);
      if (key === undefined) target.rest ??= new Unknown(target.site);
      else target.props.set(key, isCertain ? value : either([target.props.get(key), value]));
    }
  }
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

/** What `{ ...value }` holds. */
export function propsOf(value: Value): Dict {
  const options = optionsOf(value);
  const dicts = options.map((option) => {
    if (option instanceof Dict) return option;
    const items = option instanceof List ? option.items : [];
    const dict = new Dict(items.map((item, index) => [String(index), item]));
    if (option instanceof Unknown) dict.rest = option;
    if (option instanceof List && !option.exact) dict.rest = new Unknown();
    return dict;
  });
  const keys = new Set(dicts.flatMap(({ props }) => [...props.keys()]));
  const merged = new Dict(
    [...keys].map((key) => [key, either(dicts.map(({ props }) => props.get(key)))]),
  );
  merged.rest = dicts.find(({ rest }) => rest)?.rest;
  return merged;
}

/**
 * Like `Object.assign`. An unknown source is taken to override nothing: `{ path, ...props }` keeps
 * its path in any app that works.
 */
export function copyProps(evaluator: Evaluator, target: Value, sources: Value[]): Value {
  const settled = settle(target);
  for (const { props, rest } of sources.map(propsOf)) {
    props.forEach((value, key) => writeMember(evaluator, settled, key, value));
    if (settled instanceof Dict) settled.rest ??= rest;
  }
  return settled;
}

export function withoutKeys(evaluator: Evaluator, source: Value, keys: unknown[]): Dict {
  const { props, rest } = propsOf(source);
  const kept = [...props].filter(([key]) => !keys.includes(key));
  return Object.assign(new Dict(kept, evaluator.branchDepth), { rest });
}

function isIndex(key: string): boolean {
  return /^\d+$/.test(key);
}
