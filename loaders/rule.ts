type Path = string | RegExp;
type Condition = Path | Path[] | ((path: string) => boolean);

/** Fits `module.rules` of webpack and of Rspack, without needing the types of either. */
export interface Rule {
  test?: Condition | (Path | { and: (Path | { not: Path })[] })[];
  include?: Condition;
  exclude?: Condition;
  issuer?: Condition;
  resourceQuery?: Condition;
  enforce?: 'pre' | 'post';
  sideEffects?: boolean;
  type?: string;
  // The two bundlers' types for these have no common form that is any stricter.
  /* eslint-disable @typescript-eslint/no-explicit-any */
  loader?: any;
  options?: any;
  use?: any;
  /* eslint-enable @typescript-eslint/no-explicit-any */
  resolve?: { extensions?: string[]; extensionAlias?: Record<string, string[]> };
}
