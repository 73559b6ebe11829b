const CLOSERS: Record<string, string> = { '{': '}', '[': ']' };

/** Whether `text` leaves a bracket open, and is sound JSON as far as its last bracket. */
export function isCutShort(text: string): boolean {
  const awaited: string[] = [];
  let end = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index]!;
    if (character === '"') inString = !inString;
    else if (inString && character === '\\') index++;
    else if (inString && character === '\n') return false;
    else if (!inString && '{[]}'.includes(character)) {
      if (character in CLOSERS) awaited.push(CLOSERS[character]!);
      else awaited.pop();
      end = index + 1;
    }
  }
  if (awaited.length === 0) return false;
  try {
    JSON.parse(text.slice(0, end) + awaited.reverse().join(''));
    return true;
  } catch {
    return false;
  }
}
