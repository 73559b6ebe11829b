// The parts of Babel that ship no types, as far as this stage uses them.

declare module '@babel/preset-env' {
  const preset: import('@babel/core').PluginTarget;
  export default preset;
}

declare module '@babel/helper-compilation-targets' {
  type Versions = Record<string, string>;
  export default function getTargets(targets: {
    browsers: string[];
    esmodules?: 'intersect';
  }): Versions;
  export function isRequired(
    feature: string,
    targets: Versions,
    options: { compatData: Record<string, Versions> },
  ): boolean;
}

declare module '@babel/compat-data/*' {
  const firstVersionsByFeature: Record<string, Record<string, string>>;
  export = firstVersionsByFeature;
}

declare module '@babel/helpers' {
  import type { types } from '@babel/core';
  export const list: string[];
  export function get(
    name: string,
    getDependency?: (name: string) => types.Expression,
    bindingName?: string,
    takenNames?: string[],
  ): { nodes: types.Statement[]; globals: string[] };
}
