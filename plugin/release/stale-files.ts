import { ENCODING_SUFFIXES, type Asset, type Manifest } from '../../manifest/types';
import { partsIn } from './parts';
import { ENCODINGS } from './encodings';
import { staysInside } from '../common/output-files';
import { hashedFileOf } from './ages';

/** Every file in the output folder that a manifest accounts for. */
export function filesOf(manifest: Manifest | undefined): Set<string> {
  const assets = partsIn(manifest).flatMap((part) => Object.entries(part.assets));
  const names = assets.flatMap(([name, asset]) => [name, ...copiesOf(name, asset)]);
  return new Set([...names, ...(manifest?.private ?? [])].filter(staysInside));
}

/**
 * The files of the last build that must go even without `output.clean`: copies that NGINX would
 * send in place of a newer file, a report that nothing hides any more, and, in a folder that is
 * its own `previous`, the releases that are no longer kept.
 */
export function staleFiles(last: Manifest, next: Manifest, inPlace: boolean): string[] {
  const candidates = partsIn(last)
    .flatMap((part) => Object.entries(part.assets))
    .flatMap(([name, asset]) => {
      if (Object.hasOwn(next.assets, name)) return copiesOf(name, asset);
      return inPlace && hashedFileOf(name, last) ? [name, ...copiesOf(name, asset)] : [];
    });
  const current = filesOf(next);
  return [...candidates, ...(last.private ?? [])].filter(
    (name) => staysInside(name) && !current.has(name),
  );
}

function copiesOf(name: string, { encodings = {}, deltas = [] }: Asset): string[] {
  return [
    ...ENCODINGS.filter((key) => key in encodings).map((key) => name + ENCODING_SUFFIXES[key]),
    ...deltas.map((delta) => delta.file),
  ];
}
