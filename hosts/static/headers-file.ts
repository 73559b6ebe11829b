// The syntax of `_headers`: a path, then a line for each header.
import { userError } from '../../manifest/user-error';
import { messages } from './messages';

const BEGIN = '# Start of the rules by h2split. What lies outside them is kept.';
const END = '# End of the rules by h2split.';
const PATH_LINE = /^(\/|\S+:\/\/)/;
const HEADER_LINE = /^(?:!\s*(\S+)|([^\s:]+)\s*:.*)$/;

export interface Rule {
  path: string;
  headers: string[];
}

export interface TeamRule {
  path: string;
  /** In lower case, the headers that it sets or detaches. */
  names: string[];
  lastLine: number;
  covers(path: string): boolean;
}

/** What the team has written in `_headers`, without what an earlier export added. */
export class TeamHeaders {
  readonly rules: TeamRule[] = [];
  private readonly lines: string[] = [];
  private readonly newline: string;

  constructor(text: string, file: string) {
    this.newline = /\r\n/.test(text) ? '\r\n' : '\n';
    let begunAt: number | undefined;
    text.split(/\r\n?|\n/).forEach((line, index) => {
      const content = line.trim();
      if (content === BEGIN) begunAt = index + 1;
      else if (content === END) begunAt = undefined;
      else if (!begunAt && !this.take(line, content)) {
        const reason = `line ${index + 1} is neither a path nor a "Name: value" under one`;
        throw userError(messages.unparsable(file, reason));
      }
    });
    if (begunAt) throw userError(messages.unparsable(file, `no "${END}" follows line ${begunAt}`));
    while (this.lines.at(-1)?.trim() === '') this.lines.pop();
  }

  ruleAt(path: string): TeamRule | undefined {
    return this.rules.findLast((rule) => rule.path === path);
  }

  /** Cloudflare keeps one rule for a path, so ours go into the team's where they have one. */
  mergedWith(ours: Rule[]): string {
    const indented = (headers: string[]): string[] => headers.map((header) => `  ${header}`);
    const lines = this.lines.map((line) => [line]);
    const rest = ours.flatMap(({ path, headers }) => {
      const theirs = this.ruleAt(path);
      if (!theirs) return [path, ...indented(headers)];
      lines[theirs.lastLine]!.push(...indented([BEGIN, ...headers, END]));
      return [];
    });
    return [...lines.flat(), BEGIN, ...rest, END, ''].join(this.newline);
  }

  private take(line: string, content: string): boolean {
    const lastLine = this.lines.push(line) - 1;
    if (content === '' || content.startsWith('#')) return true;
    if (PATH_LINE.test(content)) {
      this.rules.push({ path: content, names: [], lastLine, covers: matcherOf(content) });
      return true;
    }
    const rule = this.rules.at(-1);
    const [, detached, name = detached] = HEADER_LINE.exec(content) ?? [];
    if (!rule || !name) return false;
    rule.names.push(name.toLowerCase());
    rule.lastLine = lastLine;
    return true;
  }
}

/** A rule for one host counts for all, as the site's own is not known. */
function matcherOf(pattern: string): (path: string) => boolean {
  const source = pattern
    .replace(/^[^/]+\/\/[^/]*/, '')
    .replace(/[.+?^$|()[\]{}\\]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replace(/:[A-Za-z]\w*/g, '[^/]+');
  const regex = new RegExp(`^${source}$`, 'i');
  return (path) => regex.test(path);
}
