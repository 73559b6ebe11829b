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

/** The patterns of one path, for another that differs only in the names of its parameters. */
export function renamePatterns(
  patterns: Record<string, string>,
  from: string,
  to: string,
): Record<string, string> {
  const [oldNames, newNames] = [from, to].map((path) =>
    parseRoutePath(path).flatMap((segment) => (segment.kind === 'param' ? segment.name : [])),
  );
  const renamed = (name: string): string => newNames![oldNames!.indexOf(name)] ?? name;
  return Object.fromEntries(Object.entries(patterns).map(([name, it]) => [renamed(name), it]));
}
