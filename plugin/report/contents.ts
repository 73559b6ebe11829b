import { sum } from '../common/collections';
import { installedPackageOf } from '../common/installed-package';
import { RUNTIME_MODULE } from '../common/output';
import type { OutputFile } from '../common/output-files';
import type { ModuleCode, Modules } from './modules';

/** A module's part of a file. */
export interface ModuleShare {
  module: string;
  package: string;
  /** An estimate: the file's compressed size, divided by how much source each module has. */
  bytes: number;
}

export type Contents = (file: OutputFile, bytes: number) => ModuleShare[];

const OWN_CODE = 'your code';
const GENERATED = 'generated code';
const COMMENT_OR_SPACE = /^[ \t]*(?:\/\/.*|\/\*[^]*?(?:\*\/|(?![^])))|[ \t]+|\r?\n/gm;

/** What each file is made of, largest first. */
export function contentsOf(modules: Modules): Contents {
  const known = new Map<OutputFile, ModuleShare[]>();

  const sharesOf = (file: OutputFile, bytes: number): ModuleShare[] => {
    const weights = new Map<string, number>();
    for (const module of modules.inFile(file)) {
      const weight = weightOf(module);
      if (weight > 0) weights.set(module.name, (weights.get(module.name) ?? 0) + weight);
    }
    if (weights.size === 0) {
      const module = file.origin ?? GENERATED;
      return [{ module, package: packageOf(module), bytes }];
    }
    const scale = bytes / sum([...weights], ([, weight]) => weight);
    return [...weights]
      .map(([module, weight]) => ({ module, package: packageOf(module), bytes: weight * scale }))
      .sort((a, b) => b.bytes - a.bytes);
  };
  return (file, bytes) => known.get(file) ?? known.set(file, sharesOf(file, bytes)).get(file)!;
}

export function packageOf(module: string): string {
  if (module === RUNTIME_MODULE || module === GENERATED) return module;
  return installedPackageOf(module)?.name ?? OWN_CODE;
}

function weightOf(module: ModuleCode): number {
  // Some packages are nine tenths comments.
  return 'source' in module ? module.source.replace(COMMENT_OR_SPACE, '').length : module.size;
}
