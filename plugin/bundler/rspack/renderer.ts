import type { Chunk, Compilation, Module } from 'webpack';
import type { Edit } from '../../common/splice';
import { readAssets } from '../shared/assets';
import { PLUGIN_NAME } from '../shared/diagnostics';
import { editAsset } from '../shared/edit-asset';
import { innerModulesOf } from '../shared/inner-modules';
import type { Renderer } from '../shared/transpile';
import { nativePlugins } from './native-plugins';
import { findBootstrap, findFactories } from './rendered-script';

type Marking = Parameters<Renderer['markFactories']>;

interface CodeGenerationResults {
  get: (module: Module, runtime: string[]) => { sources: Map<string, { source: () => unknown }> };
}

/** Rspack renders in Rust and offers no hook there, so the marks go into the finished text. */
export const RENDERER: Renderer = {
  keepApart({ options }, { hasExclusions, isExcluded }) {
    if (!hasExclusions) return;
    const test = { and: [/\.[cm]?[jt]sx?$/, isExcluded] };
    const loader = require.resolve('./own-factory-loader');
    // A query may ask for the file's text.
    options.module.rules.push({
      test,
      resourceQuery: /^$/,
      dependency: { not: 'url' },
      enforce: 'post',
      loader,
    });
  },
  markFactories(compilation, marksFor, isExcluded) {
    const stage = compilation.compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL - 1;
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage }, () =>
      markScripts(compilation, marksFor, isExcluded),
    );
  },
  isHot: ({ compiler }) => nativePlugins(compiler, 'HotModuleReplacementPlugin').length > 0,
};

function markScripts(...[compilation, marksFor, isExcluded]: Marking): void {
  const chunks = [...compilation.chunks];
  const chunksByFile = new Map(chunks.flatMap((it) => [...it.files].map((file) => [file, it])));
  const isModule = Boolean(compilation.outputOptions.module);

  for (const asset of readAssets(compilation)) {
    const { name, info } = asset;
    const chunk = info.hotModuleReplacement ? undefined : chunksByFile.get(name);
    const isScript = chunk ? info.javascriptModule !== undefined : info.hotModuleReplacement;
    if (!isScript) continue;

    const { source } = asset;
    const text = source.source().toString();
    const placed = placedModules(compilation, chunk ? [chunk] : chunks);
    const codeOf = (id: string): string[] =>
      (placed.get(id) ?? []).map((it) => generatedCodeOf(compilation, it));
    const { factories, strict } = findFactories(text, codeOf);

    const edits = factories.flatMap(({ id, start, end }): Edit[] => {
      const excluded = innerModulesOf(placed.get(id)![0]!.module).every(isExcluded);
      const [before, after] = marksFor({ moduleId: id, strict: strict || isModule, excluded });
      return [insertion(start, before), insertion(end, after)];
    });
    const bootstrap = chunk?.hasRuntime() && compilation.outputOptions.iife && findBootstrap(text);
    // The comments by which the stage knows the function around webpack's runtime.
    if (bootstrap) {
      edits.push({ ...bootstrap.opening, code: '{ // webpackBootstrap\n' });
      edits.push(insertion(bootstrap.end, '/******/ '));
    }
    editAsset(compilation, { name, source }, edits);
  }
}

interface Placed {
  module: Module;
  chunk: Chunk;
}

function placedModules({ chunkGraph }: Compilation, chunks: Chunk[]): Map<string, Placed[]> {
  const byId = new Map<string, Placed[]>();
  for (const chunk of chunks) {
    for (const module of chunkGraph.getChunkModulesIterableBySourceType(chunk, 'javascript') ??
      []) {
      const id = String(chunkGraph.getModuleId(module));
      byId.set(id, [...(byId.get(id) ?? []), { module, chunk }]);
    }
  }
  return byId;
}

function generatedCodeOf(compilation: Compilation, { module, chunk }: Placed): string {
  const results = compilation.codeGenerationResults as unknown as CodeGenerationResults;
  const { sources } = results.get(module, [...(chunk.runtime as Set<string>)]);
  return String(sources.get('javascript')?.source() ?? '');
}

function insertion(at: number, code: string): Edit {
  return { start: at, end: at, code };
}
