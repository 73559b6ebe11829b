/** The planner's input. Loads and modules refer to each other by their index in these lists. */
export interface RouteGraph {
  loads: Load[];
  visits: Visit[];
  /** Sorted by `id`, so that the plan does not depend on the order of building. */
  modules: Script[];
}

/** An entry, or an `import()`. */
export interface Load {
  initial: boolean;
  /** It must fetch the code that it shares. */
  refusesCopies?: boolean;
  /** Loads in different realms, such as a page and its worker, share no file. */
  realm: string;
}

/** Loads that happen together: those of a route, or a lone load that no route names. */
export interface Visit {
  loads: number[];
  weight: number;
  audience: 'public' | 'isolated' | 'unknown';
  /** Script files that are not the planner's to arrange, such as the runtime. */
  otherRequests: number;
}

export interface Script {
  id: string;
  /** Estimated, after minifying and compressing. */
  bytes: number;
  /** Absent for the app's own code. */
  package?: string;
  /** Ascending. A load that is certain to find the module loaded already is not among them. */
  loads: number[];
  imports: number[];
  /** An entry or an `import()` asks for this very module. */
  startsLoad: boolean;
}

export interface ChunkPlan {
  files: PlannedFile[];
  decisions: Decision[];
}

export interface PlannedFile {
  modules: number[];
  /** Each of these fetches the file. */
  loads: number[];
  kind: 'page' | 'shared' | 'vendor';
  bytes: number;
  /** The module to name the file after. */
  namedAfter: number;
}

export interface Decision {
  action: 'copied' | 'merged' | 'cut';
  modules: number[];
  /** One sentence, with the figures that decided it. */
  reason: string;
}
