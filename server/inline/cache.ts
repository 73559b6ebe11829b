/** Holds values up to a total size, and forgets first those that were used longest ago. */
export class BoundedCache {
  private readonly entries = new Map<string, { value: unknown; bytes: number }>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  /** The value for `key`. If `make` has to give it, it counts as `bytes`. */
  obtain<T>(key: string, bytes: number, make: () => T): T {
    const entry = this.entries.get(key) ?? { value: make(), bytes: bytes + key.length };
    this.forget(key);
    this.entries.set(key, entry);
    this.bytes += entry.bytes;
    while (this.bytes > this.maxBytes) this.forget(this.entries.keys().next().value!);
    return entry.value as T;
  }

  private forget(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}

/** One for the process. Keys follow from content, so all mounts and releases can share it. */
export const prepared = new BoundedCache(64 * 1024 * 1024);
