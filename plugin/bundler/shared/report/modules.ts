import type { AsyncDependenciesBlock, Chunk, Compilation, Dependency, Module } from 'webpack';
import { withoutQuery } from '../../../../manifest/url-path';
import { RUNTIME_MODULE } from '../../../common/output';
import { fileNameOf, type OutputFile } from '../../../common/output-files';
import type { ModuleCode, Modules, RouteImports } from '../../../report/modules';
import type { ReportData } from '../../../report/types';
import { dependenciesOfEntry, isWeak, shorten, sourceTypesOf } from '../compat';
import type { PerBuild } from '../diagnostics';
import { innerModulesOf } from '../inner-modules';
import type { WebpackRoute } from '../routes/types';

/** What earlier stages found. */
export interface Findings {
  routes: PerBuild<WebpackRoute[]>;
  decisions: PerBuild<{ action: string; modules: Module[]; reason: string }[]>;
  polyfills: PerBuild<ReportData['polyfills']>;
}

export function readModules(compilation: Compilation, findings: Findings): Modules {
  const { chunkGraph, moduleGraph, requestShortener } = compilation;
  let chunks: Map<string, Chunk> | undefined;

  const nameOf = (module: Module): string => {
    if (module.type === 'runtime') return RUNTIME_MODULE;
    const file = module.nameForCondition();
    return file
      ? shorten(compilation, withoutQuery(file))
      : module.readableIdentifier(requestShortener);
  };
  // An import that tree shaking has made idle brings nothing onto a route.
  const targetsOf = (dependencies: readonly Dependency[]): string[] =>
    dependencies.flatMap((dependency) => {
      const connection = moduleGraph.getConnection(dependency);
      const isLive =
        connection?.module && !isWeak(connection) && connection.getActiveState(undefined);
      return isLive ? nameOf(connection.module!) : [];
    });
  const rootsOf = (entry: string): string[] => {
    const { options } = compilation.entries.get(entry) ?? {};
    return [
      ...(options?.dependOn ?? []).flatMap(rootsOf),
      ...targetsOf(dependenciesOfEntry(compilation, entry)),
    ];
  };
  const callsOf = ({ dependencies }: AsyncDependenciesBlock): RouteImports['imports'] => {
    const importer = dependencies[0] && moduleGraph.getParentModule(dependencies[0]);
    return importer ? targetsOf(dependencies).map((to) => [nameOf(importer), to]) : [];
  };

  return {
    inFile(file) {
      const chunk = (chunks ??= chunksByFile(compilation)).get(file.name);
      const modules = chunk ? chunkGraph.getChunkModules(chunk).flatMap(innerModulesOf) : [];
      return modules.flatMap((module) => codeIn(file, module, nameOf(module)) ?? []);
    },
    all: () =>
      [...new Set([...compilation.modules].flatMap(innerModulesOf))].map((module) => ({
        name: nameOf(module),
        imports: targetsOf(module.dependencies),
      })),
    rootsOf,
    routes: () =>
      findings
        .routes(compilation)
        .map(({ path, hash, imports }) => ({ path, hash, imports: imports.flatMap(callsOf) })),
    decisions: () =>
      findings.decisions(compilation).map((it) => ({ ...it, modules: it.modules.map(nameOf) })),
    polyfills: () => findings.polyfills(compilation),
  };
}

function chunksByFile({ chunks }: Compilation): Map<string, Chunk> {
  return new Map(
    [...chunks].flatMap((chunk) => [...chunk.files].map((asset) => [fileNameOf(asset), chunk])),
  );
}

/** A chunk's script and its style sheet each hold some of its modules. */
function codeIn(file: OutputFile, module: Module, name: string): ModuleCode | undefined {
  const types = [...sourceTypesOf(module)];
  const style = types.find((type) => type.startsWith('css'));
  if (file.kind === 'style') return style ? { name, size: module.size(style) } : undefined;
  if (style || !types.some((type) => type === 'javascript' || type === 'runtime')) return undefined;
  const source = module.type.startsWith('javascript') && module.originalSource()?.source();
  if (source) return { name, source: source.toString() };
  return { name, size: module.size(module.type === 'runtime' ? undefined : 'javascript') };
}
