import type { Manifest } from '../../manifest/types';
import { stemOf, type OutputFile } from '../common/output-files';
import type { Contents } from './contents';
import { labelOf, type Measurements } from './costs';
import { ModuleList } from './module-list';
import type { Modules } from './modules';
import type { ReportData, ReportFile } from './types';

export interface ReportSources extends Measurements {
  contents: Contents;
  manifest: Manifest;
  previous?: Manifest;
  modules: Modules;
}

export function collectReport(sources: ReportSources): ReportData {
  const { files, sizes, contents, manifest, previous, modules } = sources;
  const list = new ModuleList(modules);
  const fileIndexes = new Map(files.map((file, index) => [file, index]));
  const importsByLabel = new Map(modules.routes().map((route) => [labelOf(route), route.imports]));

  const describeFile = (file: OutputFile): ReportFile => {
    const { name, kind, conditional, size } = file;
    const bytes = sizes.get(name)!;
    return {
      ...{ name, stem: stemOf(file), kind, conditional, size, bytes },
      update: previous && updateOf(name, bytes, manifest, previous),
      shares: contents(file, bytes).map((s) => [list.indexOf(s.module), Math.round(s.bytes)]),
    };
  };

  return {
    routes: sources.costs.map(({ label, bytes, budget, entries, files }) => ({
      ...{ label, bytes, budget },
      files: files.map((file) => fileIndexes.get(file)!),
      roots: list.indexesOf(entries.flatMap(modules.rootsOf)),
      imports: (importsByLabel.get(label) ?? []).map(([from, to]) => [
        list.indexOf(from),
        list.indexOf(to),
      ]),
    })),
    files: files.map(describeFile),
    decisions: modules.decisions().map(({ action, modules: names, reason }) => ({
      action,
      modules: [...new Set(list.indexesOf(names))],
      reason,
    })),
    polyfills: modules.polyfills().map(({ name, causes }) => ({ name, causes })),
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
