import type { JscConfig, ParserConfig, ReactConfig } from '@swc/core';
import type { TsConfigJson } from 'get-tsconfig';
import type { ScriptRuleOptions } from './rule';

export interface Script {
  /** Such as `tsx`. */
  language: string;
  development: boolean;
  tsconfig: TsConfigJson.CompilerOptions;
}

/** Settings that remove what webpack cannot parse, and change nothing else. */
export function compilerSettings(script: Script, options: ScriptRuleOptions): JscConfig {
  const { tsconfig } = script;
  const legacyDecorator = tsconfig.experimentalDecorators ?? false;
  return {
    target: 'esnext',
    parser: parserFor(script.language),
    // Magic comments and licences must survive the removal of the types beside them.
    preserveAllComments: true,
    experimental: { keepImportAttributes: true },
    transform: {
      react: jsxSettings(script, options),
      legacyDecorator,
      decoratorVersion: legacyDecorator ? '2021-12' : '2023-11',
      decoratorMetadata: tsconfig.emitDecoratorMetadata ?? false,
      useDefineForClassFields: tsconfig.useDefineForClassFields ?? definesFields(tsconfig.target),
      verbatimModuleSyntax: tsconfig.verbatimModuleSyntax ?? false,
    },
  };
}

function parserFor(language: string): ParserConfig {
  return language.includes('ts')
    ? { syntax: 'typescript', tsx: language === 'tsx', decorators: true }
    : {
        syntax: 'ecmascript',
        jsx: true,
        decorators: true,
        decoratorsBeforeExport: true,
        autoAccessors: true,
        explicitResourceManagement: true,
      };
}

function jsxSettings({ tsconfig, development }: Script, options: ScriptRuleOptions): ReactConfig {
  const refresh = development && (options.refresh ?? false);
  if (tsconfig.jsx === 'react' && !options.jsxImportSource) {
    const { jsxFactory: pragma, jsxFragmentFactory: pragmaFrag } = tsconfig;
    return { runtime: 'classic', pragma, pragmaFrag, development: refresh, refresh };
  }
  const importSource = options.jsxImportSource ?? tsconfig.jsxImportSource;
  return { runtime: 'automatic', importSource, development, refresh };
}

/** TypeScript assigns class fields, rather than defining them, for targets before ES2022. */
function definesFields(target = 'esnext'): boolean {
  return !/^es([356]|201\d|202[01])$/i.test(target);
}
