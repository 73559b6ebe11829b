import { posix } from 'node:path';
import type { Chunk, Compilation, Compiler, Entrypoint } from 'webpack';
import { readAssets } from '../shared/assets';
import { isProduction, type UserConfig } from '../shared/user-config';
import { PLUGIN_NAME, type PerBuild } from '../shared/diagnostics';

type Template = Compilation['outputOptions']['filename'];

const HASHED_NAME = '[name].[contenthash:8]';

/**
 * Hashes production file names, so that they can be cached for good. An entry that may be loaded
 * by a URL written by hand keeps the name that webpack gives it.
 */
export function hashFileNames(
  compiler: Compiler,
  user: UserConfig,
  withWrittenTags: PerBuild<Entrypoint[]>,
): void {
  const { output } = compiler.options;
  // Others refer to a library or a service worker by its file name.
  const isPage = !output.library && output.chunkLoading !== 'import-scripts';
  if (!isProduction(compiler.options) || !isPage || user.output.has('filename')) return;

  const plain = { script: output.filename as string, style: output.cssFilename };
  output.filename = `${HASHED_NAME}.${output.module ? 'mjs' : 'js'}`;
  if (!user.output.has('chunkFilename')) output.chunkFilename = output.filename;
  if (!user.output.has('workerChunkFilename')) output.workerChunkFilename = output.chunkFilename;
  if (!user.output.has('cssFilename')) {
    output.cssFilename = `${HASHED_NAME}.css`;
    if (!user.output.has('cssChunkFilename')) output.cssChunkFilename = output.cssFilename;
  }

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const keepPlainNames = (): void => {
      const free = new Set(withWrittenTags(compilation).flatMap(({ chunks }) => chunks));
      for (const chunk of compilation.chunks) {
        if (!chunk.canBeInitial() || free.has(chunk)) continue;
        chunk.filenameTemplate ??= plain.script;
        chunk.cssFilenameTemplate ??= plain.style;
      }
    };
    // The split asks what an entry's file is called, and cache groups then add chunks.
    compilation.hooks.afterChunks.tap({ name: PLUGIN_NAME, stage: 1 }, keepPlainNames);
    compilation.hooks.afterOptimizeChunks.tap(PLUGIN_NAME, keepPlainNames);

    const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_ANALYSE;
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage }, () =>
      copyToMentionedNames(compilation, plain.script),
    );
  });
}

/** A template, or a call such as `register('/sw.js')`, may still name a file as webpack would. */
function copyToMentionedNames(compilation: Compilation, template: string): void {
  const texts = readAssets(compilation)
    .filter(({ name }) => /\.(html?|[cm]?js)(\?|$)/.test(name))
    .map(({ source }) => source.source().toString());

  for (const chunk of compilation.chunks) {
    if (!chunk.name || !chunk.canBeInitial() || chunk.filenameTemplate) continue;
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

/** The template of a chunk's script, with a function called. */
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

/** For a file cut from `entry`, where `output.filename` is not fit to name it. */
export function templateForPart(compilation: Compilation, entry: Chunk): string | undefined {
  if (namesByContent(compilation.outputOptions.filename)) return undefined;
  const template = templateOf(compilation, entry).replace(/[?#].*/, '');
  const folder = posix.dirname(template).replace(/[^/]*\[.*/, '');
  return posix.join(folder, HASHED_NAME + posix.extname(template));
}
