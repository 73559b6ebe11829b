import type { AssetKind } from '../../manifest/types';

/** What the report's page shows. Numbers that stand for a file or a module are list indexes. */
export interface ReportData {
  routes: ReportRoute[];
  files: ReportFile[];
  modules: ReportModule[];
  decisions: { action: string; modules: number[]; reason: string }[];
  polyfills: { name: string; causes: string[] }[];
  hasPrevious: boolean;
}

export interface ReportRoute {
  label: string;
  files: number[];
  bytes: number;
  budget?: number;
  /** The modules that its entries start with. */
  roots: number[];
  /** The `import()` calls that it runs. */
  imports: [importer: number, imported: number][];
}

export interface ReportFile {
  name: string;
  /** The name without its hash. */
  stem: string;
  kind: AssetKind;
  /** Only browsers that need it fetch it. */
  conditional?: boolean;
  size: number;
  /** Compressed. */
  bytes: number;
  /** What a visitor who has the last release downloads, with deltas and without. */
  update?: { delta: number; whole: number };
  shares: [module: number, bytes: number][];
}

export interface ReportModule {
  name: string;
  package: string;
  /** Static imports only. */
  imports: number[];
}
