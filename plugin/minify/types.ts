/** What the stage and a bundler tell each other. */
import type { Log } from '../common/build';

/** Called once for a config. */
export type MinifyStage = (settings: MinifySettings) => Minifier;

export interface MinifySettings {
  /** The flags of `output.environment` that tell which syntax the targets read. */
  environment: { arrowFunction?: boolean; templateLiteral?: boolean; optionalChaining?: boolean };
  /** The output goes through another bundler. */
  isLibrary: boolean;
  scripts: boolean;
  styles: boolean;
}

export interface Minifier {
  /** Changes with everything but the code that decides the results. */
  fingerprint: string;
  /** Nothing for a type of file that is left alone. */
  forFile: (name: string) => FileMinifier | undefined;
}

export interface FileMinifier {
  fingerprint: string;
  /** Where the licence comments go. */
  licenceFile: string;
  minify: (input: MinifyInput) => Promise<MinifiedFile>;
  /** For what `minify` threw. The file is to stay as it is. */
  reportFailure: (error: unknown, log: Log) => void;
}

export interface MinifyInput {
  content: string | Buffer;
  /** If the bundler knows. */
  isModule?: boolean;
  sourceMap: boolean;
}

export interface MinifiedFile {
  code: string;
  /** A source map as JSON, from `code` to the input. */
  map?: string;
  /** The licence file's text, and a comment that points to it, to go `before` or `after` the code. */
  licences?: { text: string; before: string; after: string };
}
