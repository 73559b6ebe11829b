import { groupBy, sum } from '../../common/collections';

export interface SharedStyles<T> {
  styles: T[];
  loads: number[];
}

/**
 * Finds the styles that several loads begin with, given each load's styles in cascade order.
 * Only a common beginning can be shared: the browser keeps a stylesheet where it first put it, so
 * on a later route it stands before everything else of that route.
 */
export function planSharedStyles<T>(
  stylesByLoad: T[][],
  bytesOf: (style: T) => number,
  minBytes: number,
): SharedStyles<T>[] {
  const shared: SharedStyles<T>[] = [];

  function descend(loads: number[], start: number, depth: number): void {
    const byNextStyle = groupBy(loads, (load) => stylesByLoad[load]![depth]);
    for (const [next, alike] of byNextStyle) {
      if (!next || alike.length < 2) continue;
      const first = stylesByLoad[alike[0]!]!;
      let end = depth + 1;
      while (first[end] && alike.every((load) => stylesByLoad[load]![end] === first[end])) end++;

      const styles = first.slice(start, end);
      const worthIt = sum(styles, bytesOf) >= minBytes;
      if (worthIt) shared.push({ styles, loads: alike });
      descend(alike, worthIt ? end : start, end);
    }
  }

  descend([...stylesByLoad.keys()], 0, 0);
  return shared;
}
