/** Text in UTF-8 or UTF-16. It starts with ASCII, so UTF-16 shows even without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xfe || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes);
  if (first === 0xff || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  return new TextDecoder().decode(bytes);
}
