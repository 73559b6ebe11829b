import { sum } from '../../common/collections';
import { CHURN, type Content, type CostModel } from './cost';
import type { Group } from './group';
import type { Visitor } from './visitor';

/** A load, as a user of shared code. */
export interface User {
  load: number;
  visitors: Visitor<File>[];
  weight: number;
  /** The kinds of code that its page can hold copies of. */
  copies: Group['kind'][];
  /** Those that hold code which it needs, whether it fetches them or not. */
  files: Set<File>;
}

/** A user that is not among the `fetchers` holds a copy of its part. With none, no file is written. */
export interface File extends Pick<Group, 'kind' | 'zone' | 'bytes'> {
  groups: Set<Group>;
  groupsBySource: Map<string, number>;
  bytesByUser: Map<User, number>;
  fetchers: Set<User>;
  /** Of the visits that fetch it. */
  weight: number;
}

/** The plan so far: which groups share a file, and which loads fetch it. */
export class Layout {
  readonly #fileByGroup = new Map<Group, File>();

  /** At first each group is a file, which all its users fetch. `users` go by load. */
  constructor(
    readonly groups: Group[],
    private readonly users: User[],
    public cost: CostModel,
  ) {
    for (const group of groups) {
      const file = this.detach(group);
      for (const user of file.bytesByUser.keys()) this.#fetch(user, file);
    }
  }

  files(): File[] {
    return [...new Set(this.#fileByGroup.values())];
  }

  /** Moves a group into a new file, which nobody fetches yet. */
  detach(group: Group): File {
    const former = this.#fileByGroup.get(group);
    const file = emptyFileFor(group);
    this.move(group, file);
    for (const user of file.bytesByUser.keys()) {
      if (former?.fetchers.has(user)) this.choose(user, former);
    }
    return file;
  }

  move(group: Group, file: File): void {
    const former = this.#fileByGroup.get(group);
    if (former) {
      former.groups.delete(group);
      this.#count(group, former, -1);
    }
    file.groups.add(group);
    this.#count(group, file, 1);
    this.#fileByGroup.set(group, file);
  }

  /** Has a user fetch a file or copy its part, whichever costs less. */
  choose(user: User, file: File): void {
    this.drop(user, file);
    const bytes = file.bytesByUser.get(user) ?? 0;
    if (this.costToCopy(user, file, bytes) <= this.costToFetch(user, file)) return;
    this.#fetch(user, file);
    for (const visitor of user.visitors) {
      for (let surplus; (surplus = visitor.surplusFile());) {
        for (const load of visitor.loadsThatFetch(surplus)) this.drop(this.users[load]!, surplus);
      }
    }
  }

  drop(user: User, file: File): void {
    if (!file.fetchers.delete(user)) return;
    for (const visitor of user.visitors) visitor.remove(file, user.load);
    file.weight -= weightNotFetching(user, file);
  }

  costToCopy(user: User, { kind }: File, bytes: number): number {
    if (bytes === 0) return 0;
    return user.copies.includes(kind) ? this.cost.ofCopy(bytes, user.weight) : Infinity;
  }

  costToFetch(user: User, file: File, content = contentOf(file)): number {
    let weight = 0;
    let room = 0;
    for (const visitor of user.visitors) {
      if (visitor.fetches(file)) continue;
      weight += visitor.weight;
      room += visitor.priceOfRoom();
    }
    return this.cost.ofFetch(content, weight) + room;
  }

  #fetch(user: User, file: File): void {
    const weight = weightNotFetching(user, file);
    const copying = this.costToCopy(user, file, file.bytesByUser.get(user)!);
    const saving = copying - this.cost.ofFetch(contentOf(file), weight);
    for (const visitor of user.visitors) visitor.add(file, user.load, saving);
    file.fetchers.add(user);
    file.weight += weight;
  }

  #count({ bytes, source, loads }: Group, file: File, sign: 1 | -1): void {
    file.bytes += sign * bytes;
    tally(file.groupsBySource, source, sign);
    for (const load of loads) {
      const user = this.users[load]!;
      if (tally(file.bytesByUser, user, sign * bytes) > 0) user.files.add(file);
      else user.files.delete(file);
    }
  }
}

/** Of a file, or of what it would be with a guest in it. */
export function contentOf(file: File, guest?: File): Content {
  let sources = file.groupsBySource.size;
  for (const source of guest?.groupsBySource.keys() ?? []) {
    if (!file.groupsBySource.has(source)) sources++;
  }
  return { bytes: file.bytes + (guest?.bytes ?? 0), churn: sources * CHURN[file.kind] };
}

function emptyFileFor({ kind, zone }: Group): File {
  return {
    kind,
    zone,
    bytes: 0,
    groups: new Set(),
    groupsBySource: new Map(),
    bytesByUser: new Map(),
    fetchers: new Set(),
    weight: 0,
  };
}

function weightNotFetching({ visitors }: User, file: File): number {
  return sum(visitors, (visitor) => (visitor.fetches(file) ? 0 : visitor.weight));
}

/** Adds to a count, forgets it at zero, and returns it. */
function tally<K>(counts: Map<K, number>, key: K, change: number): number {
  const count = (counts.get(key) ?? 0) + change;
  if (count === 0) counts.delete(key);
  else counts.set(key, count);
  return count;
}
