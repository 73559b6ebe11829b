import { dataParts } from '../../manifest/route-data';
import { rankShapes, type Segment, type Shape } from '../../manifest/route-path';
import type { FileKind, PreloadedRoute } from './types';

const PARAM = 0;
const REST = 1;

type Cell = (route: PreloadedRoute, shape: Shape) => unknown[] | string | undefined;

const filesOf =
  (kind: FileKind): Cell =>
  ({ files }) => [...new Set(files.filter((file) => file.kind === kind).map(({ id }) => id))];

/** What the page fetches for a route, under the names that `browser/preload` has for them. */
const FETCHED = {
  SCRIPTS: filesOf('script'),
  EXTRACTED_STYLES: filesOf('extracted-style'),
  STYLES: filesOf('style'),
  FONTS: filesOf('font'),
  IMAGES: filesOf('image'),
  DATA: ({ data = [] }, shape) => data.map((it) => dataParts(it, shape)).filter(Boolean),
  ORIGINS: ({ preconnect = [] }) => preconnect,
} satisfies Record<string, Cell>;

const CELLS = {
  ...FETCHED,
  PAGE: ({ page }) => page,
  AREA: ({ isolatedUnder }) => isolatedUnder,
} satisfies Record<string, Cell>;

type Column = keyof typeof CELLS;

export interface RouteTables {
  /** The page tries the rows of a table in order. A row is a shape, and then its columns. */
  rows: unknown[][][];
  /** Each column's place in a row, or 0 if no route needs it. */
  columns: Record<Column, number>;
  hasPatterns: boolean;
}

export function encodeTables(tables: PreloadedRoute[][]): RouteTables {
  const names = Object.keys(CELLS) as Column[];
  const records = tables.map((routes) => {
    const all = rankShapes(routes).map(({ shape, route }) => ({
      shape,
      cell: (name: Column) => CELLS[name](route, shape),
    }));
    // A route with nothing to fetch only serves to keep a later one from matching, or as a way in.
    const isNeeded = ({ cell }: (typeof all)[number]): boolean =>
      names.some((name) => name !== 'PAGE' && cell(name)?.length);
    return all.slice(0, all.findLastIndex(isNeeded) + 1);
  });

  const used = names.filter((name) => records.flat().some(({ cell }) => cell(name)?.length));
  const hasWork = used.some((name) => name in FETCHED);
  return {
    rows: records.map((table) =>
      (hasWork ? table : []).map(({ shape, cell }) => [
        shape.flatMap(encodeSegment),
        ...used.map((name) => cell(name) ?? 0),
      ]),
    ),
    columns: Object.fromEntries(
      names.map((name) => [name, used.indexOf(name) + 1]),
    ) as RouteTables['columns'],
    hasPatterns: records.flat().some(({ shape }) => shape.some((it) => 'pattern' in it)),
  };
}

/** As `browser/match-route` reads it. */
function encodeSegment(segment: Segment): unknown[] {
  if (segment.kind === 'literal') return [segment.text];
  const source = segment.pattern && `^(?:${segment.pattern})$`;
  if (segment.kind === 'param') return [source ? [source] : PARAM];
  return source ? [[source, REST], REST] : [REST];
}
