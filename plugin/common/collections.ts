export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function sum<T>(items: T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}

/** Ascending, without repeats. */
export function union(lists: number[][]): number[] {
  const members = new Set<number>();
  for (const list of lists) for (const member of list) members.add(member);
  return [...members].sort((a, b) => a - b);
}
