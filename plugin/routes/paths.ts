import { parseRoutePath } from '../../manifest/route-path';

/** A parameter of `area` stands for any segment, and its final `*` for any number of them. */
export function isAtOrUnder(path: string, area: string): boolean {
  const segments = parseRoutePath(path);
  const matchesFrom = (index: number, [wanted, ...others]: typeof segments): boolean => {
    if (!wanted || wanted.kind === 'rest') return true;
    const segment = segments[index];
    if (wanted.kind === 'param') {
      if (wanted.optional && matchesFrom(index, others)) return true;
      return segment !== undefined && matchesFrom(index + 1, others);
    }
    return (
      segment?.kind === 'literal' &&
      segment.text.toLowerCase() === wanted.text.toLowerCase() &&
      matchesFrom(index + 1, others)
    );
  };
  return matchesFrom(0, parseRoutePath(area));
}
