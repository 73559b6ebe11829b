import type { WebpackOptionsNormalized } from 'webpack';

/** Which settings the user's config names. After webpack's defaults, nothing tells them apart. */
export interface UserConfig {
  filename: boolean;
  chunkFilename: boolean;
  cssFilename: boolean;
  cssChunkFilename: boolean;
  publicPath: boolean;
  runtimeChunk: boolean;
  chunkIds: boolean;
  cacheGroups: string[];
  /** `default` stands for `'...'`, webpack's own minimizer. */
  minimizers: ('own' | 'default')[] | undefined;
}

export function readUserConfig({ output, optimization }: WebpackOptionsNormalized): UserConfig {
  const { splitChunks, minimizer } = optimization;
  return {
    filename: output.filename !== undefined,
    chunkFilename: output.chunkFilename !== undefined,
    cssFilename: output.cssFilename !== undefined,
    cssChunkFilename: output.cssChunkFilename !== undefined,
    publicPath: output.publicPath !== undefined,
    runtimeChunk: optimization.runtimeChunk !== undefined,
    chunkIds: optimization.chunkIds !== undefined,
    cacheGroups: Object.keys((splitChunks && splitChunks.cacheGroups) || {}),
    minimizers: minimizer?.map((item) => (item === '...' ? 'default' : 'own')),
  };
}

export function isProduction({ mode }: WebpackOptionsNormalized): boolean {
  return mode === 'production' || mode === undefined;
}

/** Hashes production file names, so that they can be cached for good. */
export function applyOutputDefaults(options: WebpackOptionsNormalized, user: UserConfig): void {
  const { output } = options;
  // Others refer to a library by its file name.
  if (!isProduction(options) || user.filename || output.library) return;

  output.filename = `[name].[contenthash:8].${output.module ? 'mjs' : 'js'}`;
  if (!user.chunkFilename) output.chunkFilename = output.filename;
  if (user.cssFilename) return;
  output.cssFilename = '[name].[contenthash:8].css';
  if (!user.cssChunkFilename) output.cssChunkFilename = output.cssFilename;
}
