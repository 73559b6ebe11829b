import { sum, union } from '../../collections';
import type { Group } from './group';

export interface File extends Pick<Group, 'kind' | 'initial' | 'zone' | 'visits' | 'bytes'> {
  /** The page first, if there is one. */
  groups: Group[];
  churnBySource: Map<string, number>;
  churn: number;
  /** Its first module, which orders files the same way in every build. */
  rank: number;
}

/** The plan so far: which groups share a file, and which are copied into their pages. */
export class Layout {
  readonly files = new Set<File>();
  readonly copied: Group[] = [];
  readonly #filesByVisit: Set<File>[];
  readonly #pagesByLoad = new Map<number, Group>();

  constructor(groups: Group[], visitCount: number) {
    this.#filesByVisit = Array.from({ length: visitCount }, () => new Set());
    for (const group of groups) {
      this.add([group]);
      if (group.kind === 'page' && group.loads.length === 1) {
        this.#pagesByLoad.set(group.loads[0]!, group);
      }
    }
  }

  add(groups: Group[]): File {
    const file = fileOf(groups);
    this.files.add(file);
    for (const visit of file.visits) this.filesOn(visit).add(file);
    return file;
  }

  remove(file: File): void {
    this.files.delete(file);
    for (const visit of file.visits) this.filesOn(visit).delete(file);
  }

  filesOn(visit: number): Set<File> {
    return this.#filesByVisit[visit]!;
  }

  filesOf(visits: number[]): File[] {
    const files = new Set(visits.flatMap((visit) => [...this.filesOn(visit)]));
    return [...files].sort((a, b) => a.rank - b.rank);
  }

  pageOf(load: number): Group | undefined {
    return this.#pagesByLoad.get(load);
  }
}

export function fileOf(members: Group[]): File {
  const groups = members.toSorted((a, b) => Number(b.kind === 'page') - Number(a.kind === 'page'));
  const { kind, initial, zone } = groups[0]!;
  const churnBySource = new Map(groups.map(({ source, churn }) => [source, churn]));
  return {
    groups,
    kind,
    initial,
    zone,
    visits: union(groups.map((group) => group.visits)),
    bytes: sum(groups, (group) => group.bytes),
    churnBySource,
    churn: sum([...churnBySource.values()], (churn) => churn),
    rank: groups.reduce((rank, group) => Math.min(rank, group.modules[0]!), Infinity),
  };
}

/** Whether code may enter a page's file. An entry's vendor code never does: it outlives deploys. */
export function mayJoinPage(guest: File | Group, page: File | Group): boolean {
  return guest.kind === 'shared' || (guest.kind === 'vendor' && !page.initial);
}
