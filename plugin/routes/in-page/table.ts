import { rankShapes, type Segment } from '../../../manifest/route-path';

export type FileKind = 'script' | 'extracted-style' | 'style' | 'font' | 'image';

/** Chunks go by id, since the runtime already knows their file names. Assets go by name. */
export interface RouteFile {
  kind: FileKind;
  id: string | number;
}

export interface PreloadedRoute {
  path: string;
  files: RouteFile[];
  /** Matches the URL of a script that tells the route's page from others with the same runtime. */
  page?: string;
}

export const PARAM = 0;
export const REST = 1;

export type Row = [shape: (string | number)[], files: number[], page?: string];

/** The page tries the rows in order. Each file is listed once, and rows refer to it by index. */
export function encodeTables(tables: PreloadedRoute[][]): { files: RouteFile[]; rows: Row[][] } {
  const files: RouteFile[] = [];
  const indexByFile = new Map<string, number>();
  const indexOf = (file: RouteFile): number => {
    const key = `${file.kind} ${file.id}`;
    if (!indexByFile.has(key)) indexByFile.set(key, files.push(file) - 1);
    return indexByFile.get(key)!;
  };

  const rows = tables.map((routes) => {
    const all = rankShapes(routes).map(({ shape, route }): Row => {
      const row: Row = [shape.map(encodeSegment), [...new Set(route.files.map(indexOf))]];
      return route.page === undefined ? row : [row[0], row[1], route.page];
    });
    // A route without files only serves to keep a later one from matching.
    return all.slice(0, all.findLastIndex(([, indexes]) => indexes.length > 0) + 1);
  });
  return { files, rows };
}

function encodeSegment(segment: Segment): string | number {
  if (segment.kind === 'literal') return segment.text;
  return segment.kind === 'param' ? PARAM : REST;
}
