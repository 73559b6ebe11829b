import { hintsFor } from '../../manifest/hints';
import type { StaticConfig, Upload } from './upload';

/** `push_manifest.json`: for each route's path, the URLs to preload and their types. */
export function pushManifestFile({ site }: Upload): StaticConfig {
  const pages = site.manifest.routes.map((route) => [
    site.prefix + route.path.slice(1),
    Object.fromEntries(
      hintsFor(site, route).map(({ url, asset }) => [url, { type: asset.as, weight: 1 }]),
    ),
  ]);
  return { text: `${JSON.stringify(Object.fromEntries(pages), null, 2)}\n`, warnings: [] };
}
