/**
 * Babel is some twenty times slower than a parser, and for most targets most code needs nothing
 * from it. So acorn reads each unit, and Babel gets only regions: runs of statements that lie
 * directly in a function's body, where it can declare whatever variables it needs.
 */
import { parse, type AnyNode, type Function as FunctionNode, type Program } from 'acorn';
import type { Range } from '../../common/splice';
import { messages } from '../messages';
import { UsageReader } from './usage';
import { Scopes } from './scopes';
import { flowsOf, type Flows } from './stringified/flows';
import { noteFeatures, type Feature } from './syntax';
import { isClass } from './tree';
import type { Unit } from './units';

export interface Region extends Range {
  /** Opens a function like the one around the region. */
  header: string;
}

export interface Scan {
  regions: Region[];
  /** The one region is all of a factory, so nothing else can refer to what it declares. */
  selfContained: boolean;
  /** The built-ins that the unit refers to; see UsageReader. */
  usage: string[];
  unlowerable: (Range & { syntax: Feature })[];
  /** Capitalised names that the unit declares, which may hide a global from generated code. */
  shadowed: string[];
  /** The first position after the directives, where declarations can go. */
  top: number;
  /** Whether code at `top` can reach webpack's runtime. */
  declaresRequire: boolean;
  /** Works out where its functions go. */
  flows: () => Flows;
}

/** A function's body, or the unit itself. */
interface Body {
  statements: AnyNode[];
  owner?: FunctionNode;
  strict: boolean;
  /** The statement that the walk is in. */
  current?: AnyNode;
}

type Scannable = Pick<Unit, 'code' | 'kind' | 'strict' | 'hole'> & {
  /** Counts the use of a built-in even behind a feature check. */
  ignoresGuards?: boolean;
  /** Where the bodies of the functions start that must be lowered as a whole. */
  stringified?: number[];
};

// Babel's data has no entry for a comma after the last argument. Its printer drops the comma, and
// every engine with async generators reads it.
const TRAILING_COMMA = 'transform-async-generator-functions';
// These rewrite more than the statement that they stand in.
const NEEDS_WHOLE_UNIT = ['transform-new-target', 'transform-explicit-resource-management'];

export function scan(
  { code, kind, strict, hole, ignoresGuards, stringified }: Scannable,
  lacks: ReadonlySet<string>,
): Scan {
  const trailingCommas = new Set<number>();
  const program = parseUnit(code, kind === 'module', trailingCommas);
  const unit: Body = { statements: program.body, strict: strict || isStrict(program.body) };
  const scopes = new Scopes(program);
  const usage = new UsageReader({ code, scopes, ignoresGuards });
  const ancestors: AnyNode[] = [];
  const marked = new Map<Body, Set<AnyNode> | 'all'>();
  const unlowerable: Scan['unlowerable'] = [];
  const shadowed = new Set<string>();
  const scopesChange = lacks.has('transform-block-scoping');
  const wholes = new Set(stringified);
  const lowered: number[] = [];
  let foundHole = false;
  let body = unit;
  let methodDepth = 0;
  let functionDepth = 0;

  function note(feature: Feature, { start, end }: AnyNode): void {
    if (!lacks.has(feature)) return;
    lowered.push(start);
    if (!/^(transform-|bugfix\/)/.test(feature)) {
      unlowerable.push({ syntax: feature, start, end });
      if (feature === 'a BigInt literal') markStatement(scopesChange);
    } else if (NEEDS_WHOLE_UNIT.includes(feature)) {
      marked.set(unit, 'all');
    } else if (feature !== 'transform-typeof-symbol') {
      markStatement(scopesChange || feature.endsWith('shadowing'));
    } else if (kind !== 'script') {
      // A script's shell has only a library's `typeof exports`, and no scope for a helper.
      markStatement(false);
    }
  }

  function markStatement(andItsSiblings: boolean): void {
    const statements = marked.get(body) ?? new Set();
    if (statements === 'all') return;
    marked.set(body, andItsSiblings ? 'all' : statements.add(body.current as AnyNode));
  }

  function visitBody(inner: Body, parent: AnyNode): void {
    const outer = body;
    body = inner;
    ancestors.push(parent);
    for (inner.current of inner.statements) visit(inner.current, parent);
    ancestors.pop();
    body = outer;
  }

  function visit(node: AnyNode, parent: AnyNode): void {
    noteFeatures(node, parent, code, note);
    usage.read(node, ancestors);
    if ('id' in node && node.id?.type === 'Identifier' && /^[A-Z]/.test(node.id.name)) {
      shadowed.add(node.id.name);
    }
    if (functionDepth === 0 && kind === 'module' && node.type === 'AwaitExpression') {
      note('a native top-level await', node);
    }
    if (trailingCommas.size > 0 && hasTrailingComma(node, trailingCommas))
      note(TRAILING_COMMA, node);

    // Code in a class or a method may use `super` and private names, so it is no region's start.
    // Nor is code in a function that has to be lowered as a whole.
    const isFunction = 'params' in node;
    const isMethod =
      node.type === 'ClassBody' ||
      (node.type === 'Property' && isAccessorOrMethod(node)) ||
      ((isFunction || isClass(node)) && wholes.has(node.body.start));
    if (isFunction && node.body.start + 1 === hole) foundHole = true;
    methodDepth += Number(isMethod);
    functionDepth += Number(isFunction);
    ancestors.push(node);
    for (const key in node) {
      const child = node[key as keyof AnyNode] as unknown as AnyNode | (AnyNode | null)[] | null;
      if (typeof child !== 'object' || child === null) continue;
      if (Array.isArray(child)) {
        for (const item of child) if (item) visit(item, node);
      } else if (isFunction && methodDepth === 0 && child.type === 'BlockStatement') {
        const statements = child.body;
        visitBody({ statements, owner: node, strict: body.strict || isStrict(statements) }, child);
      } else if (child.type) {
        visit(child, node);
      }
    }
    ancestors.pop();
    methodDepth -= Number(isMethod);
    functionDepth -= Number(isFunction);
  }

  visitBody(unit, program);
  if (hole !== undefined && !foundHole)
    throw Object.assign(new SyntaxError(messages.factoriesNotFunctions), { pos: 0 });
  lowered.sort((a, b) => a - b);
  return {
    regions: regionsOf(marked, hole, kind === 'module' && !lacks.has('a native top-level await')),
    selfContained: kind === 'factory' && marked.get(unit) === 'all',
    usage: usage.result(),
    unlowerable,
    shadowed: [...shadowed],
    top: program.body.findLast(isDirective)?.end ?? /^(#!.*\n)?/.exec(code)?.[0].length ?? 0,
    declaresRequire: scopes.declaresAtTop('__webpack_require__'),
    flows: () => flowsOf(program, scopes, (node) => hasAnyWithin(lowered, node)),
  };
}

function hasAnyWithin(sorted: number[], { start, end }: Range): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < start) low = middle + 1;
    else high = middle;
  }
  return (sorted[low] ?? end) < end;
}

function parseUnit(code: string, isModule: boolean, trailingCommas: Set<number>): Program {
  return parse(code, {
    ecmaVersion: 'latest',
    sourceType: isModule ? 'module' : 'commonjs',
    allowImportExportEverywhere: true,
    checkPrivateFields: false,
    onTrailingComma: (position) => trailingCommas.add(position),
  });
}

function hasTrailingComma(node: AnyNode, commas: Set<number>): boolean {
  const isFunction = 'params' in node;
  const last = isFunction ? node.params.at(-1) : 'arguments' in node ? node.arguments.at(-1) : null;
  const end = isFunction ? node.body.start : node.end;
  for (let position = last?.end ?? end; position < end; position++) {
    if (commas.has(position)) return true;
  }
  return false;
}

function regionsOf(
  marked: Map<Body, Set<AnyNode> | 'all'>,
  hole: number | undefined,
  awaitsAtTop: boolean,
): Region[] {
  const regions = [...marked].flatMap(([body, statements]) => {
    const header = headerOf(body, awaitsAtTop);
    const holder = body.statements.findIndex(
      ({ start, end }) => hole && start < hole && hole < end,
    );
    // What precedes a shell's factories is webpack's own, and written for the targets.
    const own = body.statements.slice(holder + 1).filter((node) => !isDirective(node));
    const runs =
      statements === 'all'
        ? [own]
        : own.filter((node) => statements.has(node)).map((node) => [node]);
    return runs.flatMap(([first, ...rest]) =>
      first ? { start: first.start, end: (rest.at(-1) ?? first).end, header } : [],
    );
  });

  let reached = 0;
  return regions
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .filter(({ start, end }) => start >= reached && (reached = end));
}

function headerOf({ owner, strict }: Body, awaitsAtTop: boolean): string {
  const keyword = `${(owner?.async ?? awaitsAtTop) ? 'async ' : ''}function${owner?.generator ? '*' : ''}`;
  // A block's variable that becomes a `var` must not take a parameter's name.
  const names = owner?.params.flatMap((param) => (param.type === 'Identifier' ? param.name : []));
  return `${keyword}(${[...new Set(names)]}){${strict ? '"use strict";' : ''}`;
}

function isAccessorOrMethod(property: { kind: string; method: boolean }): boolean {
  return property.method || property.kind !== 'init';
}

function isDirective(node: AnyNode): boolean {
  return 'directive' in node && node.directive !== undefined;
}

function isStrict(statements: AnyNode[]): boolean {
  return statements.some((node) => 'directive' in node && node.directive === 'use strict');
}
