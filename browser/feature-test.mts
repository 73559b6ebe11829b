declare const self: Record<string, { prototype: object }>;

/**
 * `row` names a global and then members of it, as in `"Array from at"`. Each may be static or on the
 * prototype. Throws where the global is missing, or lacks a member and has no prototype.
 */
export function hasMembers(row: string): boolean {
  const names = row.split(' ');
  const owner = self[names.shift()!]!;
  return names.every((name) => name in owner || name in owner.prototype);
}
