// Outweighs any file, so a visit that can copy nothing meets its limit by merging.
const PRICE_OVER_LIMIT = 1e9;

interface Weakest<File> {
  file?: File;
  saving: number;
}

/** A visit, and the shared files that its loads fetch. */
export class Visitor<File> {
  /** For each file, what each load saves by fetching it instead of holding a copy. */
  readonly #savings = new Map<File, Map<number, number>>();
  #weakest: Weakest<File> | undefined;

  /** `room` is how many shared files it may fetch. */
  constructor(
    readonly weight: number,
    private readonly room: number,
  ) {}

  get requests(): number {
    return this.#savings.size;
  }

  fetches(file: File): boolean {
    return this.#savings.has(file);
  }

  loadsThatFetch(file: File): number[] {
    return [...this.#savings.get(file)!.keys()];
  }

  add(file: File, load: number, saving: number): void {
    this.#savings.set(file, (this.#savings.get(file) ?? new Map()).set(load, saving));
    this.#weakest = undefined;
  }

  remove(file: File, load: number): void {
    const savings = this.#savings.get(file)!;
    savings.delete(load);
    if (savings.size === 0) this.#savings.delete(file);
    this.#weakest = undefined;
  }

  /** With no room left, one more file costs the visit what its weakest one saves. */
  priceOfRoom(): number {
    return this.requests < this.room ? 0 : Math.max(0, this.#findWeakest().saving);
  }

  /** The file to give up, if there are too many and one can be copied instead. */
  surplusFile(): File | undefined {
    return this.requests > this.room ? this.#findWeakest().file : undefined;
  }

  #findWeakest(): Weakest<File> {
    if (this.#weakest) return this.#weakest;
    let weakest: Weakest<File> = { saving: PRICE_OVER_LIMIT };
    for (const [file, savings] of this.#savings) {
      let saving = 0;
      for (const part of savings.values()) saving += part;
      if (saving < weakest.saving) weakest = { file, saving };
    }
    return (this.#weakest = weakest);
  }
}
