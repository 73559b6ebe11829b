export interface Minified {
  code: string;
  /** A source map as JSON, from `code` to the input. */
  map?: string;
  /** The licence comments that were taken out. */
  licences: string[];
}
