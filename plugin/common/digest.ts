import { createHash } from 'node:crypto';

/** For cache keys. */
export function digest(...parts: string[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('base64url');
}
