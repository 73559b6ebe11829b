/** Lines of a config, nested as they were put together. What is false is left out. */
export type Lines = string | false | undefined | Lines[];

export function flatten(lines: Lines): string[] {
  if (Array.isArray(lines)) return lines.flatMap(flatten);
  return typeof lines === 'string' ? [lines] : [];
}

export function indent(body: Lines, by = '  '): string[] {
  const lines = flatten(body).map((line) => line && by + line);
  return lines[0] === '' ? lines.slice(1) : lines;
}

/** A comment, with a blank line before it, and the lines that it is about. */
export function section(comment: string, ...body: Lines[]): Lines {
  return flatten(body).length > 0 && ['', comment.split('\n').map((line) => `# ${line}`), body];
}

export function textOf(...lines: Lines[]): string {
  return `${flatten(lines).join('\n')}\n`;
}
