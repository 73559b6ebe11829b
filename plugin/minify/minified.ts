export interface Minified {
  code: string;
  /** A source map as JSON, from `code` to the input. */
  map?: string;
  /** The licence comments that were taken out. */
  licences: string[];
}

/** Terser's rule, which is what webpack users have come to expect. */
export const LICENCE_COMMENT = '^\\**!|@preserve|@lic|@cc_on';
