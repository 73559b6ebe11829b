// Changes to objects and lists. One that may not happen leaves the old value possible too.
import type { Evaluator } from './evaluator';
import { isIndex, propsOf } from './members';
import { Deferred, Dict, isPrimitive, isUnknownValue, List, optionsOf } from './values';
import { settle, Unknown, type Value } from './values';

export function writeMember(
  evaluator: Evaluator,
  owner: Value,
  key: string | undefined,
  value: Value,
): void {
  const { branches } = evaluator;
  evaluator.forEachOption(owner, (target) => {
    if (target instanceof List) {
      if (key !== undefined && key !== 'length' && !isIndex(key)) return;
      const isCertain = target.exact && branches.isCertain(target.branch);
      const end = key === 'length' ? settle(value) : Number(key);
      if (!isCertain || typeof end !== 'number' || !(end >= 0 && end <= target.items.length)) {
        loosen(evaluator, target, key === 'length' ? [] : [value]);
      } else if (key === 'length') target.items.splice(end);
      else target.items[end] = value;
    } else if (target instanceof Dict) {
      if (key !== undefined) return writeProperty(evaluator, target, key, value);
      for (const it of target.props.keys()) {
        branches.inDoubt(() => writeProperty(evaluator, target, it, value));
      }
      if (!target.rest) branches.noteChange(target.branch);
      target.rest ??= new Unknown(target.site);
    }
  });
}

function writeProperty(
  { branches }: Evaluator,
  target: Dict,
  key: string,
  value: Value,
): undefined {
  const isNew = !target.props.has(key);
  const old = isNew ? target.rest : target.props.get(key);
  if (branches.isCertain(target.branch)) target.mayLack?.delete(key);
  else if (isNew) (target.mayLack ??= new Set()).add(key);
  target.props.set(key, branches.write(old, value, target.branch));
}

export function deleteMember(evaluator: Evaluator, owner: Value, key: string | undefined): void {
  const { branches } = evaluator;
  evaluator.forEachOption(owner, (target) => {
    if (target instanceof List) loosen(evaluator, target, [undefined]);
    if (!(target instanceof Dict)) return;
    if (key !== undefined && branches.isCertain(target.branch))
      return void target.props.delete(key);
    for (const it of target.props.keys()) {
      if (key !== undefined && key !== it) continue;
      branches.inDoubt(() => writeProperty(evaluator, target, it, undefined));
      (target.mayLack ??= new Set()).add(it);
    }
  });
}

/** Gives up the list's length and order, as it may have got the `added` items. */
export function loosen(
  { branches }: Evaluator,
  list: List,
  added: Value[] = [],
  at = Infinity,
): void {
  // Once a list may hold anything, only its records are worth keeping.
  const isOpen = (): boolean => list.items.some(isUnknownValue);
  const isPlain = (it: Value): boolean =>
    !(it instanceof Deferred) &&
    optionsOf(it).every((one) => isPrimitive(one) || isUnknownValue(one));
  const [plain, records] = [added.filter(isPlain), added.filter((it) => !isPlain(it))];
  const opens = plain.length > 0 && !isOpen();
  if (list.exact || opens) branches.noteChange(list.branch);
  list.exact = false;

  const mayBeMany = branches.isRepeated(list.branch);
  const any = (): Value => plain.find(isUnknownValue) ?? new Unknown();
  list.items.splice(at, 0, ...(!opens ? records : mayBeMany ? [...records, any()] : added));
}

/**
 * Like `Object.assign`. An unknown source is taken to override nothing: `{ path, ...props }` keeps
 * its path in any app that works.
 */
export function copyProps(evaluator: Evaluator, target: Value, sources: Value[]): Value {
  const settled = settle(target);
  for (const { props, rest, mayLack } of sources.map(propsOf)) {
    for (const [key, value] of props) {
      const write = (): void => writeMember(evaluator, settled, key, value);
      if (mayLack!.has(key)) evaluator.branches.inDoubt(write);
      else write();
    }
    if (settled instanceof Dict) settled.rest ??= rest;
  }
  return settled;
}
