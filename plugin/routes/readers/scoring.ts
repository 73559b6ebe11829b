// How the routers that rank their records do so. The tests hold these to the routers' own matchers.
import type { Scoring, Step } from '../route-node';
import { segmentsOf, tokensOf, type Token } from './path-syntax';

/** React Router 6 and later add up a score for the whole path. */
export const REACT_SCORING: Scoring<{ points: number; parent: string; index: number }> = {
  scoreOf(steps) {
    const segments = steps.reduce(joinAsReact, '').split('/');
    const { index, isIndex } = steps.at(-1)!;
    const points = segments.reduce((sum, it) => sum + 1 + reactPoints(it), isIndex ? 2 : 0);
    return {
      points: points - (segments.includes('*') ? 2 : 0),
      parent: `${steps.slice(0, -1).map((step) => step.index)}`,
      index,
    };
  },
  compare: (a, b) => b.points - a.points || (a.parent === b.parent ? a.index - b.index : 0),
};

function joinAsReact(parent: string, { written = '' }: Step): string {
  const isAbsolute = written.startsWith('/') && written.startsWith(parent);
  return `${parent}/${isAbsolute ? written.slice(parent.length) : written}`.replace(/\/+/g, '/');
}

function reactPoints(segment: string): number {
  if (segment === '*') return 0;
  if (segment === '') return 1;
  return /^:[\w-]+$/.test(segment) ? 3 : 10;
}

const TEXT = 80;
const TRAILING_SLASH = 90;

/** Vue Router 4 scores each part of each segment, and compares from the left. */
export const VUE_SCORING: Scoring<number[][]> = {
  scoreOf(steps) {
    const path = steps.reduce(joinAsVue, '');
    if (path === '/') return [[TEXT]];
    const score = segmentsOf(path).map((segment) => tokensOf(segment).map(vuePoints));
    return path.endsWith('/') ? [...score, [TRAILING_SLASH]] : score;
  },
  compare(a, b) {
    for (let index = 0; index < Math.min(a.length, b.length); index++) {
      const order = compareVueSegments(a[index]!, b[index]!);
      if (order) return order;
    }
    const isCatchAll = (score: number[][]): boolean => (score.at(-1)?.at(-1) ?? 0) < 0;
    if (Math.abs(a.length - b.length) === 1 && (isCatchAll(a) || isCatchAll(b))) {
      return isCatchAll(a) ? 1 : -1;
    }
    return b.length - a.length;
  },
};

function joinAsVue(parent: string, { written }: Step): string {
  if (!written) return parent;
  return written.startsWith('/') ? written : `${parent.replace(/\/$/, '')}/${written}`;
}

function vuePoints({ text, pattern, modifier }: Token): number {
  if (text !== undefined) return TEXT;
  const forPattern = pattern === '.*' ? -40 : pattern ? 10 : 0;
  return 60 + forPattern + ({ '?': -8, '+': -20, '*': -28 }[modifier] ?? 0);
}

function compareVueSegments(a: number[], b: number[]): number {
  const index = a.findIndex((points, at) => at < b.length && points !== b[at]);
  if (index >= 0) return b[index]! - a[index]!;
  if (a.length === b.length) return 0;
  const shorter = a.length < b.length ? a : b;
  const isPlainText = shorter.length === 1 && shorter[0] === TEXT;
  return (shorter === a) === isPlainText ? -1 : 1;
}
