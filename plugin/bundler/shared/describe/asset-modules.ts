import { relative } from 'node:path';
import type { Compilation, Module } from 'webpack';
import { withoutQuery } from '../../../../manifest/url-path';
import { fileNameOf, type OutputFile, type OutputFiles } from '../../../common/output-files';

/** Finds the file that an asset module was written to. */
export function fileOfModule(
  compilation: Compilation,
  files: OutputFiles,
): (module: Module) => OutputFile | undefined {
  const filesByOrigin = new Map([...files.values()].map((file) => [file.origin, file]));

  // The name that a module chose for its file is out of date if the hash was redone.
  return (module) => {
    const resource = withoutQuery(module.nameForCondition() ?? '');
    const origin = relative(compilation.compiler.context, resource).replaceAll('\\', '/');
    const [chosen = module.buildInfo?.filename] = Object.keys(module.buildInfo?.assets ?? {});
    return files.get(fileNameOf(String(chosen))) ?? filesByOrigin.get(origin);
  };
}
