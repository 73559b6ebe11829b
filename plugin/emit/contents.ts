import type { Compilation, Module } from 'webpack';
import { installedPackageOf } from '../common/installed-package';
import { withoutQuery } from '../../manifest/url-path';
import { sum } from '../common/collections';
import { fileNameOf, type OutputFile } from './files';

/** A module's part of a file. */
export interface Share {
  module: string;
  package: string;
  /** An estimate: the file's compressed size, divided by how much source each module has. */
  bytes: number;
}

export type Contents = (file: OutputFile, bytes: number) => Share[];

const OWN_CODE = 'your code';
const RUNTIME = 'webpack runtime';
const GENERATED = 'generated code';
const COMMENT_OR_SPACE = /^[ \t]*(?:\/\/.*|\/\*[^]*?(?:\*\/|(?![^])))|[ \t]+|\r?\n/gm;

/** What each file is made of, largest first. */
export function readContents(compilation: Compilation): Contents {
  const chunks = new Map(
    [...compilation.chunks].flatMap((chunk) =>
      [...chunk.files].map((asset) => [fileNameOf(asset), chunk] as const),
    ),
  );
  const known = new Map<OutputFile, Share[]>();

  const sharesOf = (file: OutputFile, bytes: number): Share[] => {
    const chunk = chunks.get(file.name);
    const weights = new Map<string, number>();
    for (const module of chunk ? compilation.chunkGraph.getChunkModules(chunk) : []) {
      for (const part of partsOf(module)) {
        const [name, weight] = [moduleName(compilation, part), weightIn(file, part)];
        if (weight > 0) weights.set(name, (weights.get(name) ?? 0) + weight);
      }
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

/** A module's source file, relative to the project. Loaders' copies of one file share a name. */
export function moduleName({ requestShortener }: Compilation, module: Module): string {
  if (module.type === 'runtime') return RUNTIME;
  const file = module.nameForCondition();
  return file
    ? requestShortener.shorten(withoutQuery(file))!
    : module.readableIdentifier(requestShortener);
}

export function partsOf(module: Module): Module[] {
  return (module as { modules?: Module[] }).modules ?? [module];
}

export function packageOf(module: string): string {
  if (module === RUNTIME || module === GENERATED) return module;
  return installedPackageOf(module)?.name ?? OWN_CODE;
}

function weightIn(file: OutputFile, module: Module): number {
  const types = [...module.getSourceTypes()];
  const style = types.find((type) => type.startsWith('css'));
  if (file.kind === 'style') return style ? module.size(style) : 0;
  if (style || !types.some((type) => type === 'javascript' || type === 'runtime')) return 0;
  // Some packages are nine tenths comments.
  const source = module.type.startsWith('javascript') && module.originalSource()?.source();
  if (source) return source.toString().replace(COMMENT_OR_SPACE, '').length;
  return module.size(module.type === 'runtime' ? undefined : 'javascript');
}
