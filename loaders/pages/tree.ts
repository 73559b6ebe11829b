import { literalSegment, routeKey, type Segment } from '../../manifest/route-path';
import { userError } from '../../manifest/user-error';
import * as messages from './messages';

export interface PageNode {
  /** Absent for an index page, the root, and a `(group)` folder. */
  segment?: NamedSegment;
  /** The page, or the folder's layout. */
  file?: string;
  /** Present for a folder. */
  children?: PageNode[];
}

export type NamedSegment = Segment & { name?: string };

const PAGE = /\.(m?[jt]sx?|vue|mdx)$/;
const NO_PAGE = /\.(d|test|spec|stories)\.\w+$/;

/** Takes files within the pages folder, with `/` between folders. */
export function buildPageTree(files: string[]): PageNode {
  const root: PageNode = { children: [] };
  const folders = new Map([['', root]]);
  const fileByKey = new Map<string, string>();

  for (const file of files.filter((it) => PAGE.test(it) && !NO_PAGE.test(it)).sort()) {
    const names = file.replace(PAGE, '').split('/');
    const name = names.pop()!;
    if (names.some(isPrivate) || (isPrivate(name) && name !== '_layout')) continue;

    let folder = root;
    names.forEach((folderName, index) => {
      const path = names.slice(0, index + 1).join('/');
      if (!folders.has(path)) {
        folders.set(path, { segment: segmentOf(folderName, file), children: [] });
        folder.children!.push(folders.get(path)!);
      }
      folder = folders.get(path)!;
    });

    if (name === '_layout') {
      if (folder.file) throw userError(messages.twoLayouts(folder.file, file));
      folder.file = file;
      continue;
    }
    const segment = name === 'index' ? undefined : segmentOf(name, file);
    const segments = [...names.map((it) => segmentOf(it, file)), segment].filter((it) => !!it);
    if (segments.slice(0, -1).some(({ kind }) => kind === 'rest')) {
      throw userError(messages.restNotLast(file));
    }
    const path = `/${segments.map(inManifestSyntax).join('/')}`;
    const rival = fileByKey.get(routeKey(path));
    if (rival) throw userError(messages.samePath(rival, file, path));
    fileByKey.set(routeKey(path), file);
    folder.children!.push({ segment, file });
  }
  return root;
}

export function isPrivate(name: string): boolean {
  return /^[_.]|^node_modules$/.test(name);
}

function segmentOf(name: string, file: string): NamedSegment | undefined {
  const [, rest, optional, required] = /^\[(?:\.{3}(\w+)|\[(\w+)\]|(\w+))\]$/.exec(name) ?? [];
  if (rest) return { kind: 'rest', name: rest };
  const param = optional ?? required;
  if (param) return { kind: 'param', name: param, optional: param === optional };
  if (/^\(.*\)$/.test(name)) return undefined;
  if (/[[\]:*?]/.test(name)) throw userError(messages.badName(file, name));
  // macOS stores accents apart from their letters, and browsers send them joined.
  return { kind: 'literal', text: name.normalize() };
}

function inManifestSyntax(segment: Segment): string {
  return segment.kind === 'literal' ? literalSegment(segment.text) : inReactSyntax(segment);
}

export function inReactSyntax(segment: Segment): string {
  if (segment.kind === 'literal') return segment.text;
  return segment.kind === 'rest' ? '*' : `:${segment.name}${segment.optional ? '?' : ''}`;
}

/** Vue Router compares a path with the URL as it is encoded. */
export function inVueSyntax(segment: NamedSegment): string {
  if (segment.kind === 'literal') return encodeURI(segment.text);
  return segment.kind === 'rest' ? `:${segment.name}(.*)*` : inReactSyntax(segment);
}
