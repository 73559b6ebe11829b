import path from 'node:path';
import type { Build, Log } from '../common/build';
import type { Description } from '../describe/types';
import type { H2SplitOptions } from '../options';
import { DEFAULTS } from '../options/defaults';
import { carryOverPreviousRelease, ownPartOf } from './carry-over';
import { compressFiles } from './compress';
import { Handover, type Writer } from './handover';
import { OutputFolder, type FileSystem } from './output-folder';
import { previousReader, type PreviousRelease } from './previous';
import { signatureOf } from './replaces';
import { FolderShare } from './shared-folder';
import type { Release, ReleaseConfig } from './types';

export { measureTransfer } from './compress';

/** Called once for each config. */
export type ReleaseStage = (config: ReleaseConfig) => Publisher;

/** Takes each build of one config into its output folder, by these steps in this order. */
export interface Publisher {
  share: FolderShare;
  openFolder: (path: string, fs: FileSystem) => OutputFolder;
  readPrevious: (log: Log) => Promise<PreviousRelease | undefined>;
  /** Only for a build without errors. */
  prepare: (
    build: Build,
    description: Description,
    deployed: PreviousRelease | undefined,
    folder: OutputFolder,
  ) => Promise<Release>;
  /** Without a release, the folder stays at its last one. */
  startHandover: (writer: Writer, folder: OutputFolder, release?: Release) => Promise<Handover>;
}

export function releaseStage(options: H2SplitOptions): ReleaseStage {
  return (config) => {
    const { compress = config.production, keepReleases = DEFAULTS.keepReleases } = options;
    const previousFolder = options.previous && path.resolve(config.context, options.previous);
    const share = new FolderShare(config.outputPath);

    return {
      share,
      openFolder: (folder, fs) => new OutputFolder(folder, fs),
      readPrevious: previousFolder
        ? previousReader(previousFolder, options.previous!, config.isWatching)
        : async () => undefined,

      async prepare(build, description, deployed, folder) {
        const { manifest } = description;
        const signature = signatureOf(description);
        const previous =
          deployed &&
          ownPartOf(deployed, signature, {
            inPlace: await folder.is(deployed.folder),
            clean: config.cleans(),
            hasSiblings: share.hasSiblings,
          });
        const copies = await compressFiles(build, description, { compress, previous });
        const kept =
          previous &&
          (await carryOverPreviousRelease(build, description, previous, {
            keepReleases,
            compress,
          }));
        share.announce(manifest);
        return {
          manifest,
          copies: [...copies, ...(kept?.deltas ?? [])],
          carried: kept?.carried ?? new Map(),
          signature,
          compressed: compress,
          previous: previous?.manifest,
        };
      },

      async startHandover(writer, folder, release) {
        const last = await folder.readManifest();
        return new Handover(writer, folder, share, last, release, await folder.is(previousFolder));
      },
    };
  };
}
