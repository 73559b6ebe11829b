import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Compilation } from 'webpack';

interface HtmlPluginOptions {
  chunks?: 'all' | string[];
  excludeChunks?: string[];
  inject?: unknown;
  template?: string;
  templateContent?: unknown;
}

/** A page of html-webpack-plugin or HtmlRspackPlugin. */
export interface HtmlPage {
  loads: (entry: string) => boolean;
  /** Its template takes a script by its place in the list, and so counts on the entry's files. */
  picksScripts: boolean;
}

// Such as `files.js[0]`, `tags.bodyTags.at(-1)` or Handlebars' `files.js.[0]`.
const PICK = /(\bjs|Tags)\s*(\.?\[\s*\d|\[[^\]]*length|\.(at|find|pop|shift|slice)\(|\.\d)/;

export function htmlPluginPages({ options, compiler }: Compilation): HtmlPage[] {
  return options.plugins.flatMap((plugin) => {
    const { constructor, options: own, userOptions, _args: [native] = [] } = Object(plugin);
    // A subclass inherits the static method, and HtmlRspackPlugin has it too.
    if (!('createHtmlTagObject' in constructor)) return [];
    const page: HtmlPluginOptions = own ?? userOptions ?? native ?? {};
    const { chunks = 'all', excludeChunks } = page;
    return {
      loads: (name) =>
        (chunks === 'all' || chunks.includes(name)) && !excludeChunks?.includes(name),
      picksScripts: page.inject === false && PICK.test(templateOf(page, compiler.context)),
    };
  });
}

function templateOf(
  { template = '', templateContent }: HtmlPluginOptions,
  context: string,
): string {
  if (templateContent) return String(templateContent);
  try {
    return readFileSync(resolve(context, template.replace(/^.*!|\?.*/g, '')), 'utf8');
  } catch {
    // The plugin's own template, or one that it will report.
    return '';
  }
}
