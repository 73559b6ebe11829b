import type { Manifest } from '../../manifest/types';

/**
 * For each hashed file that only `previous` has: how many releases ago it was last built.
 * A build that displaces no file is no new release, so building twice does not age anything.
 */
export function agesOfOldFiles(previous: Manifest, current: Manifest): Map<string, number> {
  const old = Object.entries(previous.assets).filter(
    ([name]) =>
      !Object.hasOwn(current.assets, name) &&
      !Object.hasOwn(current.assets, hashedFileOf(name, previous) ?? '') &&
      hashedFileOf(name, previous),
  );
  const step = old.some(([, { age }]) => !age) ? 1 : 0;
  return new Map(old.map(([name, { age = 0 }]) => [name, age + step]));
}

/** The hashed file whose fate `name` shares: itself, or the script that names it in a comment. */
export function hashedFileOf(name: string, { assets }: Manifest): string | undefined {
  return [name, name.replace(/\.(map|LICENSE\.txt)$/, '')].find((file) => assets[file]?.immutable);
}
