import { basename, dirname } from 'node:path';
import { fileOfManifest, loadManifest } from '../manifest/load';
import { Site, type Placement } from '../manifest/site';

/** `path` is an output folder or its manifest. */
export function openSite(path: string, placement: Placement): { site: Site; dir: string } {
  const manifest = loadManifest(path);
  const file = fileOfManifest(manifest)!;
  return { site: new Site(manifest, placement, basename(file)), dir: dirname(file) };
}
