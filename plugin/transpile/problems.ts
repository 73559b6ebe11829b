import type { Log } from '../common/build';
import type { LoweredFile } from './lower/lower-files';
import { messages } from './messages';
import { placeOf, type Origins } from './origins';
import { browsersWithout, type Targets } from './targets';

export function reportProblems(
  files: LoweredFile[],
  { versions }: Targets,
  origins: Origins,
  log: Log,
): void {
  const warnings = new Set<string>();
  for (const file of files.filter(({ chunk }) => chunk)) {
    const left = whatIsLeftOf(origins, file);
    if (left) log.warn('not-transpiled', left);
    for (const [unit, { unlowerable }] of file.results) {
      // One example of each syntax is enough to act on.
      for (const use of new Map(
        unlowerable.toReversed().map((use) => [use.syntax, use]),
      ).values()) {
        const place = placeOf(origins, file, unit, use);
        warnings.add(
          messages.cannotLower(place, use.syntax, browsersWithout(use.syntax, versions)),
        );
      }
    }
  }
  for (const message of [...warnings].sort()) log.warn('cannot-lower', message);
}

function whatIsLeftOf(origins: Origins, file: LoweredFile): string | undefined {
  if (file.leftBecause) return messages.fileLeft(file.name, file.leftBecause);
  const causes = [...file.results].flatMap(([unit, { failure }]) =>
    failure ? messages.failed(placeOf(origins, file, unit, failure), failure.message) : [],
  );
  return causes.length > 0 ? messages.unitsLeft(file.name, causes) : undefined;
}

export function reviewLoaders(paths: string[], log: Log): void {
  // Not a warning: Babel may be there for a plugin, and then there is nothing to mend.
  if (paths.some((path) => /[\\/]babel-loader[\\/]/.test(path))) log.info(messages.babelLoader);
}
