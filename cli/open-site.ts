import { basename, dirname } from 'node:path';
import { withLatePage } from '../manifest/late-page';
import { fileOfManifest, loadManifest } from '../manifest/load';
import { Site, type Placement } from '../manifest/site';

/** `path` is an output folder or its manifest. Where an app renders the pages, none is looked for. */
export function openSite(
  path: string,
  placement: Placement,
  { appRendersPages = false } = {},
): { site: Site; dir: string } {
  const built = loadManifest(path);
  const file = fileOfManifest(built)!;
  const dir = dirname(file);
  const manifest = appRendersPages ? built : withLatePage(built, dir);
  return { site: new Site(manifest, placement, basename(file)), dir };
}
