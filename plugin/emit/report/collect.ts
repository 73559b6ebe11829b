import type { AsyncDependenciesBlock, Compilation, Module } from 'webpack';
import type { Manifest } from '../../../manifest/types';
import type { WebpackRoute as Route } from '../../bundler/webpack/routes/types';
import type { SplitDecision } from '../../split/decisions';
import type { PolyfillUse } from '../../transpile';
import type { Contents } from '../contents';
import { labelOf, type Measurements } from '../costs';
import { stemOf, type OutputFile } from '../files';
import { ModuleList } from './module-list';
import type { ReportData, ReportFile, ReportRoute } from './types';

export interface ReportSources extends Measurements {
  contents: Contents;
  manifest: Manifest;
  previous?: Manifest;
  routes: Route[];
  decisions: SplitDecision<Module>[];
  polyfills: PolyfillUse[];
}

export function collectReport(compilation: Compilation, sources: ReportSources): ReportData {
  const { files, sizes, contents, manifest, previous } = sources;
  const list = new ModuleList(compilation);
  const fileIndexes = new Map(files.map((file, index) => [file, index]));
  const importsByLabel = new Map(sources.routes.map((route) => [labelOf(route), route.imports]));

  const describeFile = (file: OutputFile): ReportFile => {
    const { name, kind, conditional, size } = file;
    const bytes = sizes.get(name)!;
    return {
      ...{ name, stem: stemOf(file), kind, conditional, size, bytes },
      update: previous && updateOf(name, bytes, manifest, previous),
      shares: contents(file, bytes).map((s) => [list.indexOfName(s.module), Math.round(s.bytes)]),
    };
  };

  const rootsOf = (entry: string): number[] => {
    const { dependencies = [], options } = compilation.entries.get(entry) ?? {};
    return [
      ...(options?.dependOn ?? []).flatMap(rootsOf),
      ...list.targetsOf([...compilation.globalEntry.dependencies, ...dependencies]),
    ];
  };
  const callsOf = ({ dependencies }: AsyncDependenciesBlock): ReportRoute['imports'] => {
    const importer = dependencies[0] && compilation.moduleGraph.getParentModule(dependencies[0]);
    return importer ? list.targetsOf(dependencies).map((to) => [list.indexOf(importer), to]) : [];
  };

  return {
    routes: sources.costs.map(({ label, bytes, budget, entries, files }) => ({
      ...{ label, bytes, budget },
      files: files.map((file) => fileIndexes.get(file)!),
      roots: entries.flatMap(rootsOf),
      imports: (importsByLabel.get(label) ?? []).flatMap(callsOf),
    })),
    files: files.map(describeFile),
    decisions: sources.decisions.map(({ action, modules, reason }) => ({
      action,
      modules: [...new Set(modules.map((module) => list.indexOf(module)))],
      reason,
    })),
    polyfills: sources.polyfills.map(({ name, causes }) => ({ name, causes })),
    modules: list.modules,
    hasPrevious: previous !== undefined,
  };
}

function updateOf(
  name: string,
  bytes: number,
  { assets }: Manifest,
  previous: Manifest,
): ReportFile['update'] {
  const held = (file: string): boolean => {
    const asset = previous.assets[file];
    return Boolean(asset?.immutable && !asset.age);
  };
  if (held(name)) return { delta: 0, whole: 0 };

  const { successors, deltas = [] } = assets[name]!;
  const predecessor = Object.entries(previous.assets).find(
    ([file, asset]) => asset.successors === successors && held(file),
  );
  const delta = deltas.find(({ dictionary }) => dictionary === predecessor?.[1].sha256);
  return { delta: delta?.size ?? bytes, whole: bytes };
}
