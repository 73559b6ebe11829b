/**
 * An entry's start-up is rendered inside a call of a function that starts it at once. When the
 * files are named and the polyfills known, `browser/start` takes that function's place in the
 * runtimes whose entries have something to wait for.
 */
import { encodePath } from '../../manifest/url-path';
import { compileForBrowser, literal } from '../common/compile';

export const START_AT_ONCE = 'function __h2split_start__(files, run) { run(); }';
/** Matches `START_AT_ONCE`, also once Babel has printed it. */
export const START_AT_ONCE_PATTERN = /function __h2split_start__\([^)]*\)\s*\{[^}]*\}/;
/** Stands for the list of an entry's other files. */
export const FILES_PLACEHOLDER = '["__h2split_files__"]';

export interface AwaitedFile {
  name: string;
  sha256?: string;
}

export interface PolyfillGate extends AwaitedFile {
  /** An expression that is truthy where the file is not needed. Without one, it always is. */
  test?: string;
}

export interface StartSettings {
  /** The file that the code goes into. */
  runtime: string;
  publicPath: string;
  trustedTypes: boolean;
  polyfills?: PolyfillGate;
}

/** An expression for the function that starts a runtime's entries. */
export function startCode({ runtime, publicPath, trustedTypes, polyfills }: StartSettings): string {
  const relative = '../'.repeat(runtime.split('/').length - 1);
  const createStart = compileForBrowser('start', 'createStart', {
    FROM_RUNTIME: relative,
    FROM_PAGE: publicPath === 'auto' ? '' : publicPath,
    FROM_WORKER: /^(\/|\w+:)/.test(publicPath) ? publicPath : relative,
    TRUSTED_TYPES: trustedTypes,
  });
  const gate = polyfills
    ? [literal(encodeFile(polyfills)), `function () { return ${polyfills.test ?? false}; }`]
    : [];
  return `${createStart}(${[literal(encodePath(runtime)), ...gate].join(', ')})`;
}

export function filesCode(files: AwaitedFile[]): string {
  return literal(files.map(encodeFile));
}

/** The last line of a file that an entry waits for. `factories` is code for those that it brought. */
export function arrivalCode(name: string, factories = '0'): string {
  return `\n;(self.h2split = self.h2split || []).push(${literal(encodePath(name))}, ${factories});`;
}

function encodeFile({ name, sha256 }: AwaitedFile): string[] {
  return sha256 ? [encodePath(name), sha256] : [encodePath(name)];
}
