/**
 * A chunk's file is lowered in units: the body of each module factory, and the shell around them.
 * A unit is the same text in whichever chunk it lands, so it is the grain of the cache.
 */
import { parse, type AnyNode } from 'acorn';
import type { Range } from '../../common/splice';
import type { Factory } from '../types';
import { forEachChild, isFunction } from './tree';

export interface Unit {
  /** Stays the same from build to build: a module's id, or `shell`. */
  id: string;
  code: string;
  /** `bootstrap` is the inside of the function around webpack's runtime. */
  kind: 'factory' | 'bootstrap' | 'script' | 'module';
  strict: boolean;
  /** Where in `code` a shell's factories were taken out. */
  hole?: number;
  /** Where a position in `code` lies in the file. */
  toFile: (position: number) => number;
  /** A factory's parameter list, with its position in the file. */
  parameters?: { start: number; text: string };
}

export interface Cut {
  shell: Unit;
  factories: Unit[];
  /** The marks, which must leave the file. */
  marks: Range[];
  /** False if another plugin has made something other than functions of the factories. */
  intact: boolean;
}

const MARK = /\/\*h2split:(?:(strict|sloppy|skip) ([^*]*)|end)\*\//g;
const COMMENT_OR_ID = /\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|[\w$]+/g;
const BOOTSTRAP_START = '{ // webpackBootstrap\n';
const BOOTSTRAP_END = '/******/ })()\n';

/** By these comments `cutIntoUnits` finds a factory without parsing. */
export function marksFor({ moduleId, strict, excluded }: Factory): [string, string] {
  const mode = excluded ? 'skip' : strict ? 'strict' : 'sloppy';
  return [`/*h2split:${mode} ${unitIdOf(moduleId)}*/`, '/*h2split:end*/'];
}

export function unitIdOf(moduleId: string | number | null): string {
  return `#${encodeURIComponent(String(moduleId)).replaceAll('*', '%2A')}`;
}

export function moduleIdOf({ kind, id }: Unit): string | undefined {
  return kind === 'factory' ? decodeURIComponent(id.slice(1)) : undefined;
}

export function cutIntoUnits(file: string, isModule: boolean): Cut {
  const marks: Range[] = [];
  const factories: Unit[] = [];
  const bodies: Range[] = [];
  let opening: RegExpExecArray | undefined;

  for (const mark of file.matchAll(MARK)) {
    if (!opening === !mark[1]) continue;
    marks.push({ start: mark.index, end: mark.index + mark[0].length });
    if (!opening) {
      opening = mark;
      continue;
    }
    const [text, mode, id = ''] = opening;
    const header = opening.index + text.length;
    const body = { start: file.indexOf('{', header) + 1, end: file.lastIndexOf('}', mark.index) };
    const parameters = /\(([^()]*)\)[^()]*$/d.exec(file.slice(header, body.start));
    opening = undefined;
    bodies.push(body);
    if (mode === 'skip') continue;
    factories.push({
      id,
      kind: 'factory',
      code: file.slice(body.start, body.end),
      strict: mode === 'strict',
      toFile: (position) => body.start + position,
      parameters: {
        start: header + (parameters?.indices?.[1]?.[0] ?? 0),
        text: parameters?.[1] ?? '',
      },
    });
  }
  const intact = hasUsualGaps(file, marks) || areFunctionBodies(file, isModule, bodies);
  return { shell: shellOf(file, isModule, bodies[0], marks), factories, marks, intact };
}

/** Whether nothing but comments, commas and ids lies between the factories. */
function hasUsualGaps(file: string, marks: Range[]): boolean {
  return marks.every(({ start }, index) => {
    if (index === 0 || index % 2 === 1) return true;
    const gap = file.slice(marks[index - 1]?.end, start).replace(COMMENT_OR_ID, '');
    return /^[\s,:]*$/.test(gap);
  });
}

function areFunctionBodies(file: string, isModule: boolean, bodies: Range[]): boolean {
  const starts = new Set<number>();
  function visit(node: AnyNode): void {
    if (isFunction(node)) starts.add(node.body.start + 1);
    forEachChild(node, visit);
  }
  try {
    visit(parse(file, { ecmaVersion: 'latest', sourceType: isModule ? 'module' : 'commonjs' }));
  } catch {
    return false;
  }
  return bodies.every(({ start }) => starts.has(start));
}

/** The file with its factories reduced to an empty first one. */
function shellOf(file: string, isModule: boolean, first: Range | undefined, marks: Range[]): Unit {
  const head = file.slice(0, first?.start);
  const bootstrap = isModule ? -1 : head.indexOf(BOOTSTRAP_START);
  const bootstrapEnd = file.lastIndexOf(BOOTSTRAP_END);
  const inBootstrap = bootstrap >= 0 && bootstrapEnd > bootstrap;
  const start = inBootstrap ? bootstrap + BOOTSTRAP_START.length : 0;
  const end = inBootstrap ? bootstrapEnd : file.length;
  const shell = {
    id: 'shell',
    kind: inBootstrap ? 'bootstrap' : isModule ? 'module' : 'script',
    strict: isModule,
  } as const;
  if (!first) return { ...shell, code: file.slice(start, end), toFile: (at) => start + at };

  const before = head.slice(start) + file.slice(first.end, marks[1]?.start);
  const resume = marks.at(-1)?.end ?? end;
  const hole = first.start - start;
  return {
    ...shell,
    code: before + file.slice(resume, end),
    hole,
    toFile: (at) => (at < hole ? start + at : resume + at - before.length),
  };
}
