import type { Manifest } from '../../manifest/types';
import type { OutputFile } from '../common/output-files';
import type { BuildSignature } from './replaces';

/** What the stage needs of one config. */
export interface ReleaseConfig {
  /** The folder that the option `previous` is relative to. */
  context: string;
  /** With any placeholders. It may be unknown until the first build. */
  outputPath: () => string;
  production: boolean;
  isWatching: () => boolean;
  /** The bundler deletes from the output folder what it does not write. */
  cleans: () => boolean;
}

/** What a build adds to the bundler's own files. */
export interface Release {
  manifest: Manifest;
  /** For the bundler to write. */
  copies: EncodedCopy[];
  /** Files of earlier releases. The bundler never sees them, or other plugins would rework them. */
  carried: ReadonlyMap<string, Buffer>;
  signature: BuildSignature;
  compressed: boolean;
  /** This config's part of the manifest now deployed. */
  previous?: Manifest;
}

/** A compressed copy or a delta. */
export interface EncodedCopy {
  original: OutputFile;
  name: string;
  content: Buffer;
}
