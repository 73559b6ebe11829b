import type { Chunk, ChunkGroup, Compilation, Module, sources } from 'webpack';
import type { Bundle, ChunkId, Content, LoadGroup } from '../../../transpile/types';
import type { Runtime, ScriptFile, SourceFile } from '../../../transpile/types';
import { readAssets } from '../assets';
import { allEntries, canWait, entriesOfRuntime } from '../entries';

type GroupOf = (group: ChunkGroup) => LoadGroup;

// In a module build, the list of updated chunks is a script too.
const HOT_SCRIPT = /(?<!\.json)\.[cm]?js([?#]|$)/;

const contents = new WeakMap<sources.Source, Content>();

export function readBundle(compilation: Compilation, hot: boolean): Bundle {
  const { chunkGraph, compiler, entrypoints, modules, options } = compilation;
  const chunks = chunksById(compilation);
  const groupOf = readGroups(compilation);
  const report = compiler.webpack.ProgressPlugin.getReporter?.(compiler);
  const modulesOf = (id: ChunkId): Module[] =>
    chunks.has(id) ? chunkGraph.getChunkModules(chunks.get(id)!) : [];

  return {
    scripts: readScripts(compilation, groupOf, hot),
    entries: new Map([...entrypoints].map(([name, entry]) => [name, groupOf(entry)])),
    sourceMaps: [...modules].some((module) => module.useSourceMap || module.useSimpleSourceMap),
    minimize: Boolean(options.optimization.minimize),
    realContentHash: Boolean(options.optimization.realContentHash),
    modulePathsOf: (id) => modulesOf(id).flatMap((module) => module.nameForCondition() ?? []),
    sourceFilesOf: (id, moduleId) =>
      sourceFilesOf(
        moduleId === undefined
          ? [...chunkGraph.getChunkEntryModulesIterable(chunks.get(id)!)]
          : modulesOf(id).filter((module) => String(chunkGraph.getModuleId(module)) === moduleId),
      ),
    onProgress: (done, total) => report?.(done / total, 'transpiling', `${done}/${total} modules`),
  };
}

export function chunksById({ chunks }: Compilation): Map<ChunkId, Chunk> {
  return new Map([...chunks].map((chunk) => [idOf(chunk), chunk]));
}

function idOf({ id }: Chunk): ChunkId {
  return String(id);
}

function readGroups(compilation: Compilation): GroupOf {
  const ofChunks = [...compilation.chunks].flatMap((chunk) => [...chunk.groupsIterable]);
  const all = new Set([...allEntries(compilation), ...ofChunks]);
  const groups = new Map<ChunkGroup, LoadGroup>();
  for (const group of all) {
    groups.set(group, { chunks: group.chunks.map(idOf), parents: [] });
    for (const parent of group.getParents()) all.add(parent);
  }
  const groupOf: GroupOf = (group) => groups.get(group)!;
  for (const group of all) groupOf(group).parents = group.getParents().map(groupOf);
  return groupOf;
}

/** The scripts that webpack rendered for this compilation's chunks. */
function readScripts(compilation: Compilation, groupOf: GroupOf, hot: boolean): ScriptFile[] {
  const { chunks, options } = compilation;
  const chunksByFile = new Map(
    [...chunks].flatMap((chunk) => [...chunk.files].map((file) => [file, chunk])),
  );
  const isModule = Boolean(options.output.module);
  const runtimeOf = (chunk: Chunk): Runtime => ({
    chunks: new Set([...chunk.getAllReferencedChunks()].map(idOf)),
    entries: entriesOfRuntime(compilation, chunk).map(groupOf),
    canWait: canWait(compilation, chunk),
  });

  return readAssets(compilation).flatMap((asset): ScriptFile | [] => {
    const { name, info } = asset;
    const script = (): ScriptFile => ({ name, content: contentOf(asset.source), isModule, hot });
    if (info.hotModuleReplacement) return HOT_SCRIPT.test(name) ? script() : [];
    const chunk = chunksByFile.get(name);
    // The bundler sets the flag, to true or false, on the scripts that it renders.
    if (!chunk || info.javascriptModule === undefined) return [];
    return {
      ...script(),
      chunk: { id: idOf(chunk), groups: [...chunk.groupsIterable].map(groupOf) },
      runtime: chunk.hasRuntime() ? runtimeOf(chunk) : undefined,
      iife: options.output.iife,
    };
  });
}

function contentOf(source: sources.Source): Content {
  const content: Content = contents.get(source) ?? {
    text: () => source.source().toString(),
    map() {
      const map = source.map();
      return map ? { ...map, version: 3 } : undefined;
    },
  };
  contents.set(source, content);
  return content;
}

function sourceFilesOf(modules: Module[]): SourceFile[] {
  return modules
    .flatMap((module: Module & { modules?: Module[] }) => module.modules ?? module)
    .flatMap((module) => {
      const path = module.nameForCondition();
      const code = module.type.startsWith('javascript') && module.originalSource()?.source();
      return path && code ? { path, code: code.toString() } : [];
    });
}
