import type { Site } from '../../manifest/site';
import type { Asset } from '../../manifest/types';
import { originOf, pathOf } from '../../manifest/url-path';
import type { HostFile } from '../host-file';

/** An output folder as it will be uploaded, and the config file to merge into. */
export interface Upload {
  site: Site;
  /** The names of all the files in the folder. */
  files: Set<string>;
  /** The documents that name files by relative URLs. */
  relativeDocuments: string[];
  config: {
    /** Its path, for messages. */
    file: string;
    /** Empty if there is none yet. */
    text: string;
    /** The output folder, as seen from the config's own. */
    outputFolder: string;
    /** Whether Vercel would find functions beside it. */
    hasApiFolder: boolean;
  };
}

export interface StaticConfig extends HostFile {
  /** By name, the files that the config needs in the output folder. */
  addedFiles?: Record<string, string>;
}

/** The listed files that this host will have, the current release's first. */
export function hostedFiles({
  site,
  files,
}: Upload): { name: string; path: string; asset: Asset }[] {
  return Object.entries(site.manifest.assets)
    .filter(([name, asset]) => files.has(name) && !originOf(site.urlOf(asset)))
    .map(([name, asset]) => ({ name, asset, path: pathOf(site.urlOf(asset)) }))
    .sort((a, b) => (a.asset.age ?? 0) - (b.asset.age ?? 0));
}
