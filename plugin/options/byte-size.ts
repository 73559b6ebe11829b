/** Bytes, or text such as `150 kB`. */
export type ByteSize = number | string;

const UNITS: Record<string, number> = { b: 1, kb: 1e3, mb: 1e6, kib: 1024, mib: 1024 ** 2 };

export function parseByteSize(size: ByteSize): number | undefined {
  const [, amount, unit] = /^\s*(\d+(?:\.\d+)?)\s*([km]i?b|b)?\s*$/i.exec(String(size)) ?? [];
  const bytes = Math.round(Number(amount) * (UNITS[unit?.toLowerCase() ?? 'b'] ?? NaN));
  return bytes > 0 ? bytes : undefined;
}

export function formatByteSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}
