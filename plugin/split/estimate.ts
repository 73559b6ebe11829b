import type { SourceText } from '../common/source-text';
import type { Module } from './types';

const SAMPLE_CHARACTERS = 20_000;
const DROPPED = /\/\*[^]*?\*\/|\/\/.*|^import .*/;
// A very long line is minified code or data, which a minifier leaves as it leaves a string.
const TEXT = /^.{1000,}|"(?:\\.|[^"\n])*"|'(?:\\.|[^'\n])*'/;
const NOT_CODE = new RegExp(`${DROPPED.source}|(${TEXT.source})`, 'gm');
const TOKEN = /[\w$]+|\S/g;

const BYTES_PER_MODULE = 20;
const BYTES_PER_TOKEN = 0.5;
const BYTES_PER_TEXT_CHARACTER = 0.45;

const estimates = new WeakMap<SourceText, number>();

/** Minified, compressed bytes. Source size alone misjudges documented code several times over. */
export function estimateBytes(module: Module): number {
  const { source } = module;
  if (source && !estimates.has(source)) estimates.set(source, estimateCode(source.read()));
  const bytes = source ? estimates.get(source)! : module.size * BYTES_PER_TEXT_CHARACTER;
  return BYTES_PER_MODULE + Math.ceil(bytes);
}

function estimateCode(file: string): number {
  const [code = ''] = file.split('\n//# sourceMappingURL=', 1);
  let characters = 0;
  const rest = code.slice(-SAMPLE_CHARACTERS).replace(NOT_CODE, (_, text = '') => {
    characters += text.length;
    return ' ';
  });
  const tokens = rest.match(TOKEN)?.length ?? 0;
  const bytes = tokens * BYTES_PER_TOKEN + characters * BYTES_PER_TEXT_CHARACTER;
  return bytes * Math.max(1, code.length / SAMPLE_CHARACTERS);
}
