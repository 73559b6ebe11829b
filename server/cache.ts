const MAX_BYTES = 64 * 1024 * 1024;
const ENTRY_BYTES = 1024;

/** Holds a bounded number of bytes. What was set or obtained longest ago makes room. */
export class Cache {
  private readonly entries = new Map<string, { value: unknown; size: number }>();
  private bytes = 0;

  get<T>(key: string): T | undefined {
    return this.entries.get(key)?.value as T | undefined;
  }

  set(key: string, value: unknown, size: number): void {
    this.delete(key);
    this.entries.set(key, { value, size });
    this.bytes += ENTRY_BYTES + key.length + size;
    while (this.bytes > MAX_BYTES) this.delete(this.entries.keys().next().value!);
  }

  delete(key: string): void {
    const entry = this.entries.get(key);
    if (entry) this.bytes -= ENTRY_BYTES + key.length + entry.size;
    this.entries.delete(key);
  }

  /** The value for `key`, which is made once and counts as `size` bytes. No failure is kept. */
  obtain<T>(key: string, size: number, make: () => T): T {
    const held = this.entries.get(key);
    const value = held ? (held.value as T) : make();
    if (!held && value instanceof Promise) value.catch(() => this.delete(key));
    this.set(key, value, held?.size ?? size);
    return value;
  }
}
