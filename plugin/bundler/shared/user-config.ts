import type { WebpackOptionsNormalized } from 'webpack';

type OutputOptions = WebpackOptionsNormalized['output'];

/** Which settings the user's config names. After webpack's defaults, nothing tells them apart. */
export interface UserConfig {
  output: Set<keyof OutputOptions>;
  devtool: boolean;
  chunkIds: boolean;
  moduleIds: boolean;
  cacheGroups: string[];
  minimizers: unknown[];
  /** The types of file for which it gives webpack's own minimizer options. */
  minimizeOptions: string[];
}

export function readUserConfig(options: WebpackOptionsNormalized): UserConfig {
  const { output, optimization } = options;
  const { splitChunks, minimizeOptions = {} } = optimization;
  const outputKeys = Object.keys(output) as (keyof OutputOptions)[];
  return {
    output: new Set(outputKeys.filter((key) => output[key] !== undefined)),
    devtool: options.devtool !== undefined,
    chunkIds: optimization.chunkIds !== undefined,
    moduleIds: optimization.moduleIds !== undefined,
    cacheGroups: Object.keys((splitChunks && splitChunks.cacheGroups) || {}),
    minimizers: [...(optimization.minimizer ?? [])],
    minimizeOptions: Object.entries(minimizeOptions).flatMap(([type, given]) =>
      given ? type : [],
    ),
  };
}

export function isProduction({ mode }: WebpackOptionsNormalized): boolean {
  return mode === 'production' || mode === undefined;
}
