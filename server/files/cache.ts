const MAX_BYTES = 64 * 1024 * 1024;
const ENTRY_BYTES = 1024;

/** Holds a bounded number of bytes. The oldest entries make room for new ones. */
export class Cache {
  private readonly entries = new Map<string, { value: unknown; bytes: number }>();
  private bytes = 0;

  get<T>(key: string): T | undefined {
    return this.entries.get(key)?.value as T | undefined;
  }

  set(key: string, value: unknown, size: number): void {
    this.delete(key);
    const bytes = ENTRY_BYTES + size;
    this.entries.set(key, { value, bytes });
    this.bytes += bytes;
    while (this.bytes > MAX_BYTES) this.delete(this.entries.keys().next().value!);
  }

  delete(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }

  /** Makes a value of at most `size` bytes once, however many ask at a time. No failure is kept. */
  provide<T>(key: string, size: number, make: () => Promise<T>): Promise<T> {
    let value = this.get<Promise<T>>(key);
    if (!value) {
      this.set(key, (value = make()), size);
      value.catch(() => this.delete(key));
    }
    return value;
  }
}
