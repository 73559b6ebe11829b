import type { Chunk, Compiler, Entrypoint } from 'webpack';
import { PLUGIN_NAME, type PerBuild } from '../shared/diagnostics';
import { hashFileNames, type Template } from '../shared/file-names';
import type { UserConfig } from '../shared/user-config';

/** A chunk's own template is read-only, so a function tells the entries that keep plain names. */
export function nameFiles(
  compiler: Compiler,
  user: UserConfig,
  withWrittenTags: PerBuild<Entrypoint[]>,
): void {
  const plain = hashFileNames(compiler, user);
  if (!plain) return;

  let written: Entrypoint[] = [];
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) =>
    compilation.hooks.afterOptimizeModules.tap(PLUGIN_NAME, () => {
      written = withWrittenTags(compilation);
    }),
  );
  const keepsPlainName = (chunk: Partial<Chunk> | undefined): boolean =>
    Boolean(chunk?.canBeInitial?.()) && !written.some((it) => it.chunks.includes(chunk as Chunk));
  const choose =
    (own: string, hashed: Template | undefined): Template =>
    ({ chunk }) =>
      keepsPlainName(chunk as Partial<Chunk>) ? own : (hashed as string);

  const { output } = compiler.options;
  output.filename = choose(plain.script, output.filename);
  if (!user.output.has('cssFilename')) output.cssFilename = choose(plain.style, output.cssFilename);
}
