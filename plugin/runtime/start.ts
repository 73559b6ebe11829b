import { encodePath } from '../../manifest/url-path';
import { compileForBrowser, literal } from '../common/compile';
import type { AwaitedFile, StartSettings } from './types';

export const START_CODE = {
  atOnce: 'function __h2split_start__(files, run) { run(); }',
  atOncePattern: /function __h2split_start__\([^)]*\)\s*\{[^}]*\}/,
  filesPlaceholder: '["__h2split_files__"]',
  startCode,
  filesCode: (files: AwaitedFile[]): string => literal(files.map(encodeFile)),
  arrivalCode,
};

/** An expression for the function that starts a runtime's entries. */
export function startCode(settings: StartSettings): string {
  const { runtime, publicPath, polyfills } = settings;
  const relative = '../'.repeat(runtime.split('/').length - 1);
  const createStart = compileForBrowser('start', 'createStart', {
    PARTS: settings.hasParts ?? false,
    POLYFILLS: Boolean(polyfills),
    ROUTE: settings.awaitsRoute ?? false,
    ES_MODULES: settings.isModule ?? false,
    FROM_RUNTIME: relative,
    FROM_PAGE: publicPath === 'auto' ? '' : publicPath,
    FROM_WORKER: /^(\/|\w+:)/.test(publicPath) ? publicPath : relative,
    TRUSTED_TYPES: settings.trustedTypes,
  });
  const gate = polyfills
    ? [literal(encodeFile(polyfills)), `function () { return ${polyfills.test ?? false}; }`]
    : [];
  return `${createStart}(${[literal(encodePath(runtime)), ...gate].join(', ')})`;
}

export function arrivalCode(name: string, contents = '0'): string {
  return `\n;(self.h2split = self.h2split || []).push(${literal(encodePath(name))}, ${contents});`;
}

function encodeFile({ name, sha256 }: AwaitedFile): string[] {
  return sha256 ? [encodePath(name), sha256] : [encodePath(name)];
}
