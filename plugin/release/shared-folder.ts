import type { Manifest, Part } from '../../manifest/types';
import { filesOf } from './stale-files';
import type { OutputFolder } from './output-folder';
import { freeName, isSamePart, joinParts, overwrittenBy, pagesOf, partOf, partsIn } from './parts';
import { replaces } from './replaces';
import type { Release } from './types';

/** webpack makes the compilers of one multi-compiler in one go, and tells none of the others. */
let madeTogether: FolderShare[] | undefined;

/** A config's share of its output folder. */
export class FolderShare {
  readonly #group: FolderShare[];
  #reserved: string | undefined;
  #coming: { manifest: Manifest; files: ReadonlySet<string> } | undefined;
  #published: Part | undefined;
  /** What `output.clean` would have deleted. It goes once each config has published. */
  #toClean: string[] = [];

  constructor(readonly outputPath: () => string) {
    if (!madeTogether) queueMicrotask(() => (madeTogether = undefined));
    (this.#group = madeTogether ??= []).push(this);
  }

  /** The configs of the multi-compiler that write here, in order, this one included. */
  get #members(): FolderShare[] {
    const outputPath = this.outputPath();
    // With a placeholder, each config has a folder of its own.
    if (/\[(full)?hash\b/.test(outputPath)) return [this];
    return this.#group.filter((member) => member.outputPath() === outputPath);
  }

  get hasSiblings(): boolean {
    return this.#members.length > 1;
  }

  /**
   * Asks for the name of a private file, before any config builds. The function gives that name,
   * or another where an earlier config of the multi-compiler asked for the same.
   */
  reserve(name: string): () => string {
    this.#reserved = name;
    return () => {
      const taken: string[] = [];
      for (const member of this.#members) {
        if (member === this) break;
        if (member.#reserved) taken.push(freeName(member.#reserved, taken));
      }
      return freeName(name, taken);
    };
  }

  /** Tells the other configs which files this one is about to publish. */
  announce(manifest: Manifest): void {
    this.#coming = { manifest, files: filesOf(manifest) };
  }

  /** Whether another config is about to publish the file, or has. */
  isSiblingsFile(name: string): boolean {
    return this.#members.some((member) => {
      const coming = member === this ? undefined : member.#coming;
      // Private files join a manifest after it is announced.
      return coming?.files.has(name) || coming?.manifest.private?.includes(name);
    });
  }

  /** The folder's manifest with `release` in it, and what `output.clean` may delete now. */
  async join(
    folder: OutputFolder,
    last: Manifest | undefined,
    release: Release,
    postponed: string[],
  ): Promise<{ manifest: Manifest; toClean: string[] }> {
    const members = this.#members;
    this.#toClean.push(...postponed);
    const isLast = members.every((member) => member === this || member.#published);
    const toClean = isLast ? members.flatMap((member) => member.#toClean.splice(0)) : [];

    const ownerOf = (part: Part): FolderShare | undefined =>
      [this, ...members].find((it) => it.#published && isSamePart(it.#published, part));
    const others: Part[] = [];
    for (const part of partsIn(last)) {
      const owner = ownerOf(part);
      const stays = owner
        ? owner !== this
        : !replaces(release.signature, part) && (await hasAllFiles(part, folder, new Set(toClean)));
      if (stays) others.push(part);
    }

    const { manifest } = release;
    const taken = others.flatMap((part) => part.private ?? []);
    manifest.private &&= manifest.private.map((name) => freeName(name, taken));
    const own = (this.#published = partOf(manifest));
    // Config order, so that it does not matter which finishes first. Else the latest leads.
    const rankOf = (part: Part): number => {
      const owner = ownerOf(part);
      return owner ? members.indexOf(owner) : members.length;
    };
    const parts = [own, ...others.map((part) => overwrittenBy(part, own))];
    return { manifest: joinParts(parts.sort((a, b) => rankOf(a) - rankOf(b))), toClean };
  }
}

/** Whether the files that its pages need are there, and will stay. */
async function hasAllFiles(
  part: Part,
  folder: OutputFolder,
  toClean: Set<string>,
): Promise<boolean> {
  const ofPages = pagesOf(part).flatMap(({ document = [], assets }) => [document, assets].flat());
  const scripts = Object.keys(part.assets).filter((name) => part.assets[name]!.as === 'script');
  const names = [...new Set(ofPages.length > 0 ? ofPages : scripts)];
  const found = await Promise.all(names.map((name) => !toClean.has(name) && folder.has(name)));
  return found.every(Boolean);
}
