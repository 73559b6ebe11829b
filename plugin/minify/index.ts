import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { messages } from './messages';
import type { Minified } from './minified';
import { minifyScript } from './script';
import { STYLE_REVISION, minifyStyle } from './style';
import type { FileMinifier, MinifiedFile, Minifier, MinifySettings } from './types';

export { minifyScript };

interface Language {
  files: RegExp;
  fingerprint: string;
  minify: (code: string, file: { isModule: boolean; sourceMap: boolean }) => Promise<Minified>;
}

const CSS: Language = {
  files: /^[^?#]*\.css([?#]|$)/i,
  fingerprint: STYLE_REVISION,
  minify: async (code, { sourceMap }) => minifyStyle(code, { sourceMap }),
};

export function minifyStage(settings: MinifySettings): Minifier {
  const languages = [
    ...(settings.scripts ? [javaScript(settings)] : []),
    ...(settings.styles ? [CSS] : []),
  ];
  return {
    fingerprint: languages.map(({ fingerprint }) => fingerprint).join(),
    forFile(name) {
      const language = languages.find(({ files }) => files.test(name));
      return language && fileMinifier(name, language);
    },
  };
}

function javaScript({ environment, isLibrary }: MinifySettings): Language {
  const { arrowFunction, templateLiteral, optionalChaining } = environment;
  const ecma = !arrowFunction || !templateLiteral ? 5 : optionalChaining ? 2020 : 2015;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { version } = require('@swc/core/package.json');
  return {
    files: /^[^?#]*\.[cm]?js([?#]|$)/i,
    fingerprint: JSON.stringify([version, ecma, isLibrary]),
    minify: (code, { isModule, sourceMap }) =>
      minifyScript(code, {
        ecma,
        module: isModule || 'unknown',
        sourceMap,
        keepAnnotations: isModule && isLibrary,
      }),
  };
}

function fileMinifier(name: string, { fingerprint, minify }: Language): FileMinifier {
  const licenceFile = name.replace(/(?=[?#])|$/, '.LICENSE.txt');
  return {
    fingerprint,
    licenceFile,
    async minify({ content, isModule = /\.mjs([?#]|$)/i.test(name), sourceMap }) {
      // Only the page that loads such a file knows its encoding.
      if (typeof content !== 'string' && !isUtf8(content)) throw new Error(messages.notUtf8);
      const minified = await minify(content.toString(), { isModule, sourceMap });
      return { ...minified, licences: licencesOf(minified, licenceFile) };
    },
    reportFailure(error, log) {
      const cause = String((error as Error).message ?? error).replace(/\n\s*Caused by:[^]*/, '');
      log.warn('cannot-minify', messages.leftAsItIs(name, cause.trim()));
    },
  };
}

function licencesOf({ code, licences }: Minified, file: string): MinifiedFile['licences'] {
  if (licences.length === 0) return undefined;
  const text = `${[...new Set(licences)].sort().join('\n\n')}\n`;
  const banner = `/*! For license information please see ${posix.basename(file)} */\n`;
  return code.startsWith('#!')
    ? { text, before: '', after: `\n${banner}` }
    : { text, before: banner, after: '' };
}
