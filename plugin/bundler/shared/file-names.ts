import { posix } from 'node:path';
import type { Chunk, Compilation, Compiler } from 'webpack';
import { readAssets } from './assets';
import { PLUGIN_NAME } from './diagnostics';
import { isFromSplit } from './split/types';
import { isProduction, type UserConfig } from './user-config';

export type Template = Compilation['outputOptions']['filename'];

/** The bundler's own templates for an entry's files. */
export interface PlainNames {
  script: string;
  style: string;
}

export const HASHED_NAME = '[name].[contenthash:8]';

/**
 * Hashes production file names, so that they can be cached for good. The caller gives the returned
 * names back to any entry that may be loaded by a URL written by hand.
 */
export function hashFileNames(compiler: Compiler, user: UserConfig): PlainNames | undefined {
  const { output } = compiler.options;
  // Others refer to a library or a service worker by its file name.
  const isPage = !output.library && output.chunkLoading !== 'import-scripts';
  if (!isProduction(compiler.options) || !isPage || user.output.has('filename')) return undefined;

  const plain = { script: output.filename as string, style: output.cssFilename as string };
  output.filename = `${HASHED_NAME}.${output.module ? 'mjs' : 'js'}`;
  if (!user.output.has('chunkFilename')) output.chunkFilename = output.filename;
  if (!user.output.has('workerChunkFilename')) output.workerChunkFilename = output.chunkFilename;
  if (!user.output.has('cssFilename')) {
    output.cssFilename = `${HASHED_NAME}.css`;
    if (!user.output.has('cssChunkFilename')) output.cssChunkFilename = output.cssFilename;
  }

  const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_ANALYSE;
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) =>
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage }, () =>
      copyToMentionedNames(compilation, plain.script),
    ),
  );
  return plain;
}

/** A template, or a call such as `register('/sw.js')`, may still name a file as the bundler would. */
function copyToMentionedNames(compilation: Compilation, template: string): void {
  const texts = readAssets(compilation)
    .filter(({ name }) => /\.(html?|[cm]?js)(\?|$)/.test(name))
    .map(({ source }) => source.source().toString());

  for (const chunk of compilation.chunks) {
    if (!chunk.name || !chunk.canBeInitial() || chunk.filenameTemplate) continue;
    // A chunk that the split made has no name to be known by.
    if (isFromSplit(chunk)) continue;
    const name = compilation.getPath(template, { chunk });
    const file = [...chunk.files].find((it) => posix.extname(it) === posix.extname(name));
    const mentions = (text: string): boolean =>
      [...'/"\'=`'].some((mark) => text.includes(mark + name));
    if (!file || compilation.getAsset(name) || !texts.some(mentions)) continue;
    const { source, info } = compilation.getAsset(file)!;
    compilation.emitAsset(name, source, {
      minimized: true,
      javascriptModule: info.javascriptModule,
    });
  }
}

/** The template of an initial chunk's script, with a function called. */
export function templateOf(compilation: Compilation, chunk: Chunk): string {
  const template: Template = chunk.filenameTemplate ?? compilation.outputOptions.filename;
  if (typeof template !== 'function') return template;
  try {
    return template({ chunk, contentHashType: 'javascript' });
  } catch {
    // It reads an id or a hash, which the chunk does not have yet.
    return '';
  }
}

/** Whether each version of a file gets a name of its own. A hash in the query leaves one file. */
export function namesByContent(template: Template | undefined): boolean {
  return typeof template === 'string' && /^[^?#]*\[(content|chunk)hash\b/.test(template);
}
