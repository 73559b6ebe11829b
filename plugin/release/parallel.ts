import pMap from 'p-map';

/** Enough at a time to keep Node's thread pool busy, without holding every file open or in memory. */
export function mapInParallel<T, R>(
  items: Iterable<T>,
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  return pMap(items, work, { concurrency: 8 });
}
