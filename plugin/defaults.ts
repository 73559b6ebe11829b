import type { WebpackOptionsNormalized } from 'webpack';

type Output = WebpackOptionsNormalized['output'];

/** Which settings the user's config names. After webpack's defaults, nothing tells them apart. */
export interface UserConfig {
  output: Set<keyof Output>;
  devtool: boolean;
  runtimeChunk: boolean;
  chunkIds: boolean;
  moduleIds: boolean;
  cacheGroups: string[];
  /** The types of file for which it gives webpack's own minimizer options. */
  minimizeOptions: string[];
}

export function readUserConfig(options: WebpackOptionsNormalized): UserConfig {
  const { output, optimization } = options;
  const { splitChunks, minimizeOptions = {} } = optimization;
  const outputKeys = Object.keys(output) as (keyof Output)[];
  return {
    output: new Set(outputKeys.filter((key) => output[key] !== undefined)),
    devtool: options.devtool !== undefined,
    runtimeChunk: optimization.runtimeChunk !== undefined,
    chunkIds: optimization.chunkIds !== undefined,
    moduleIds: optimization.moduleIds !== undefined,
    cacheGroups: Object.keys((splitChunks && splitChunks.cacheGroups) || {}),
    minimizeOptions: Object.entries(minimizeOptions).flatMap(([type, given]) =>
      given ? type : [],
    ),
  };
}

export function isProduction({ mode }: WebpackOptionsNormalized): boolean {
  return mode === 'production' || mode === undefined;
}

/** Hashes production file names, so that they can be cached for good. */
export function applyOutputDefaults(options: WebpackOptionsNormalized, user: UserConfig): void {
  const { output } = options;
  // Others refer to a library or a service worker by its file name.
  const isPage = !output.library && output.chunkLoading !== 'import-scripts';
  if (!isProduction(options) || !isPage || user.output.has('filename')) return;

  output.filename = `[name].[contenthash:8].${output.module ? 'mjs' : 'js'}`;
  if (!user.output.has('chunkFilename')) output.chunkFilename = output.filename;
  if (!user.output.has('workerChunkFilename')) {
    output.workerChunkFilename = output.chunkFilename;
  }
  if (user.output.has('cssFilename')) return;
  output.cssFilename = '[name].[contenthash:8].css';
  if (!user.output.has('cssChunkFilename')) output.cssChunkFilename = output.cssFilename;
}
