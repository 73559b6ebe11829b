/** All that needs Babel. It is loaded on first use, in the main thread or in a worker. */
import { createConfigItem, parseSync, transformFromAstSync, types as t } from '@babel/core';
import generate from '@babel/generator';
import presetEnv from '@babel/preset-env';
import { NATIVE_IMPORT, browsersWithout, type Targets } from '../targets';
import { pluginFor, type Pass } from './babel-plugin';
import { declareHelper, helperNameOf, shareHelper } from './helpers';
import { LineIndex } from '../../common/line-index';
import type { Region } from './scan';
import type { Edit } from '../../common/splice';
import { addOwnHelpers, encloseStringified } from './stringified/enclose';
import type { Unit } from './units';

export interface Job {
  kind: Unit['kind'];
  selfContained: boolean;
  regions: (Region & { code: string })[];
  /** Names in the whole unit that Babel might otherwise give to a variable of its own. */
  taken: string[];
  shadowed: string[];
  /** Where the bodies of the functions start that may be turned into text. */
  stringified?: number[];
  versions: Targets['versions'];
  sharedHelpers: boolean;
  sourceMaps: boolean;
}

export type Lowered =
  | { edits: Edit[]; hoisted: string; helpers: string[]; ownHelpers: string }
  | { failure: { message: string; position: number } };

// Giving anonymous functions a name is no syntax, and the minifier would take the names off again.
const PRESET = createConfigItem(
  [
    presetEnv,
    {
      bugfixes: true,
      modules: false,
      exclude: ['transform-function-name', 'bugfix/transform-edge-function-name'],
    },
  ],
  { type: 'preset' },
);
const ISOLATED = { configFile: false, babelrc: false, browserslistConfigFile: false } as const;

/** Lowers all regions of a unit as one program, so that no two get a variable of the same name. */
export function lowerRegions(job: Job): Lowered {
  let text = '';
  const starts = job.regions.map(({ header, code }) => {
    const start = (text += `(${header}\n`).length;
    text += `${code}\n});\n`;
    return start;
  });
  text += `[${job.taken}];`;
  // Babel counts lines as the language does, and source maps do not.
  const lines = new LineIndex(text, /\r\n?|[\n\u2028\u2029]/g);
  const toUnit = (line: number, column: number): number => {
    const position = lines.positionOf(line - 1, column);
    const index = Math.max(
      starts.findLastIndex((start) => start <= position),
      0,
    );
    return (job.regions[index]?.start ?? 0) + position - (starts[index] ?? 0);
  };

  try {
    const ast = parse(text, job.kind === 'module');
    const scaffold = [...ast.program.body] as t.ExpressionStatement[];
    const wrappers = scaffold
      .slice(0, -1)
      .map(({ expression }) => expression as t.FunctionExpression);
    const stringified = new Set(job.stringified);
    const enclosures =
      stringified.size > 0 &&
      encloseStringified(
        ast,
        (body) =>
          !wrappers.some((wrapper) => wrapper.body === body) &&
          stringified.has(toUnit(body.loc?.start.line ?? 1, body.loc?.start.column ?? 0)),
        (feature) => browsersWithout(feature, job.versions).length > 0,
      );
    const pass = {
      ...job,
      helpers: new Set<string>(),
      wrappers,
      renameBlockScoped: job.kind !== 'factory',
      hideBigInts: browsersWithout('a BigInt literal', job.versions).length > 0,
      hideImports: browsersWithout(NATIVE_IMPORT, job.versions).length > 0,
    };
    const hoisted = transform(ast, text, job.versions, pass).filter(
      (node) => !scaffold.includes(node as never),
    );

    let ownHelpers = '';
    if (enclosures) {
      ownHelpers = addOwnHelpers(ast, enclosures, hoisted, (local) =>
        defineHelpers({ ...job, local, shared: [] }),
      );
      pass.helpers = helpersUsedIn(ast);
    }

    const edits = job.regions.map(({ start, end }, index) => {
      const body = t.program(wrappers[index]?.body.body ?? []);
      const { code, decodedMap } = print(body, job.sourceMaps);
      const origins = decodedMap?.mappings.flatMap((segments, line) =>
        segments.flatMap(([column = 0, , fromLine, fromColumn]) =>
          fromLine === undefined ? [] : [line, column, toUnit(fromLine + 1, fromColumn ?? 0)],
        ),
      );
      // The statement before the region may lack its semicolon.
      return { start, end, code: /^[([`+\-/]/.test(code) ? `;${code}` : code, origins };
    });
    return {
      edits,
      hoisted: print(t.program(hoisted)).code,
      helpers: [...pass.helpers],
      ownHelpers,
    };
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number; column: number } };
    const line = loc?.line ?? Number(/^> *(\d+) \|/m.exec(message)?.[1] ?? 2);
    const cause = message.replace(/^unknown( file)?: /, '').replace(/( \(\d+:\d+\))?\n[^]*/, '');
    return { failure: { message: cause, position: toUnit(line, loc?.column ?? 0) } };
  }
}

function helpersUsedIn(ast: t.File): Set<string> {
  const names = new Set<string>();
  t.traverseFast(ast, (node) => {
    const name = helperNameOf(node);
    if (name) names.add(name);
  });
  return names;
}

export interface HelperRequest extends Pick<Job, 'shadowed' | 'versions'> {
  local: string[];
  /** These are also set on `__webpack_require__`. */
  shared: string[];
}

/** Source that defines the helpers and all that they call, each once. */
export function defineHelpers({ local, shared, shadowed, versions }: HelperRequest): string {
  const definitions = new Map<string, string>();

  function define(name: string): void {
    if (definitions.has(name)) return;
    definitions.set(name, '');
    const { nodes, calls } = declareHelper(name);
    const pass: Pass = { helpers: new Set(calls), wrappers: [], shadowed, sharedHelpers: false };
    const code = print(
      t.program(transform(t.file(t.program(nodes, [], 'script')), '', versions, pass)),
    ).code;
    [...pass.helpers].forEach(define);
    // Moves it behind what it calls.
    definitions.delete(name);
    definitions.set(name, code);
  }

  [...local, ...shared].sort().forEach(define);
  const sharing = shared.map((name) => shareHelper(name, definitions.get(name) ?? ''));
  return [...definitions.values(), ...sharing].join('\n');
}

function parse(text: string, isModule: boolean): t.File {
  return parseSync(text, {
    ...ISOLATED,
    highlightCode: false,
    sourceType: isModule ? 'module' : 'script',
    // acorn has accepted the whole; what looks wrong in a part, such as `import.meta`, is not.
    parserOpts: {
      errorRecovery: true,
      allowImportExportEverywhere: true,
      allowUndeclaredExports: true,
    },
  }) as t.File;
}

function print(
  program: t.Program,
  sourceMaps = false,
): ReturnType<typeof generate> & { decodedMap?: { mappings: number[][][] } } {
  const result = generate(program, { sourceMaps, sourceFileName: 'unit', compact: false });
  return sourceMaps ? result : { code: result.code, map: null };
}

function transform(ast: t.File, text: string, targets: Job['versions'], pass: Pass): t.Statement[] {
  const result = transformFromAstSync(ast, text, {
    ...ISOLATED,
    targets,
    presets: [PRESET],
    plugins: [pluginFor(pass)],
    ast: true,
    code: false,
    cloneInputAst: false,
    highlightCode: false,
  });
  return result?.ast?.program.body ?? [];
}
