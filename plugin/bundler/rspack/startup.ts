import type { Chunk, Compilation } from 'webpack';
import type { Edit, Range } from '../../common/splice';
import { readAsset } from '../shared/assets';
import { PLUGIN_NAME } from '../shared/diagnostics';
import { editAsset } from '../shared/edit-asset';
import { scriptOf } from '../shared/entries';
import type { StartCall, StartupRenderer } from '../shared/runtime/wrap-startup';

const MARK = '// h2split start-up\n';
const CHUNK_CALLBACK = '\n},function(__webpack_require__) {\n';
// The other files of an ES module, each installed as soon as it is imported.
const IMPORT = /import .*\n(__webpack_require__\.C\(.*\n)?/y;
const EXPORTS = /\s*(export \{[^}]*\};?\s*)*$/;

/** Rspack has no hook for an entry's start-up, so it is wrapped in the finished text. */
export const renderStartup: StartupRenderer = (compilation, callOf) => {
  const { Compilation, RuntimeModule } = compilation.compiler.webpack;

  // An entry that is inlined follows the runtime with nothing to tell where it begins.
  compilation.hooks.additionalTreeRuntimeRequirements.tap(PLUGIN_NAME, (chunk) => {
    if (!callOf(chunk)) return;
    // The modules of a stage are sorted by name.
    const last = new RuntimeModule('~~', RuntimeModule.STAGE_TRIGGER);
    const mark = Object.assign(last, { generate: () => MARK, shouldIsolate: () => false });
    compilation.addRuntimeModule(chunk, mark);
  });

  const beforeOtherEdits = Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL - 2;
  compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: beforeOtherEdits }, () => {
    for (const chunk of compilation.chunks) {
      const call = callOf(chunk);
      const name = call && scriptOf(compilation, chunk);
      if (!name) continue;
      const { source } = readAsset(compilation, name)!;
      editAsset(
        compilation,
        { name, source },
        editsFor(compilation, chunk, `${source.source()}`, call),
      );
    }
  });
};

function editsFor(
  compilation: Compilation,
  chunk: Chunk,
  text: string,
  { before, after }: StartCall,
): Edit[] {
  const { chunkFormat, environment, module } = compilation.outputOptions;
  const range = chunk.hasRuntime()
    ? afterRuntime(text, Boolean(module))
    : chunkFormat === 'module'
      ? afterImports(text)
      : inCallback(text);
  if (!range) return [];

  const { start, end } = range;
  const insert = (at: number, code: string): Edit => ({ start: at, end: at, code });
  if (module && /^.* = await __webpack_exports__;$/m.test(text.slice(start, end)))
    return [insert(start, `\nawait new Promise((run) => {${before}run${after}});\n`)];
  const callback = environment?.arrowFunction ? '() =>' : 'function ()';
  return [insert(start, `\n${before}${callback} {\n`), insert(end, `\n}${after}`)];
}

function afterRuntime(text: string, isModule: boolean): Range | undefined {
  const mark = text.lastIndexOf(MARK);
  if (mark < 0) return undefined;
  const start = skipImports(text, mark + MARK.length);
  const end = isModule ? endOfModule(text, start) : text.lastIndexOf('\n})()\n') + 1;
  return end >= start ? { start, end } : undefined;
}

function inCallback(text: string): Range | undefined {
  const callback = text.lastIndexOf(CHUNK_CALLBACK);
  if (callback < 0) return undefined;
  return { start: callback + CHUNK_CALLBACK.length, end: text.lastIndexOf('}') };
}

function afterImports(text: string): Range | undefined {
  const last = text.lastIndexOf('\nimport ');
  if (last < 0) return undefined;
  const start = skipImports(text, last + 1);
  return { start, end: endOfModule(text, start) };
}

function skipImports(text: string, from: number): number {
  let at = (IMPORT.lastIndex = from);
  while (IMPORT.test(text)) at = IMPORT.lastIndex;
  return at;
}

function endOfModule(text: string, start: number): number {
  const tail = Math.max(start, text.length - 1000);
  return tail + text.slice(tail).search(EXPORTS);
}
