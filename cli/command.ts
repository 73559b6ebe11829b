import { parseArgs } from 'node:util';
import { userError } from '../manifest/user-error';
import { messages } from './messages';

/** A flag takes a value if it has a placeholder for it. */
export interface Flag {
  placeholder?: string;
  help: string;
  /** Flags beside which this one would have no effect. */
  conflicts?: string[];
  /** It can be given several times. Any other flag with a value is then refused. */
  repeats?: true;
}

export type Values<Flags> = {
  [Name in keyof Flags]?: Flags[Name] extends { repeats: true }
    ? string[]
    : Flags[Name] extends { placeholder: string }
      ? string
      : boolean;
};

export interface Command<Flags extends Record<string, Flag> = Record<string, Flag>> {
  summary: string;
  operand: '<dir>' | '<url>';
  flags: Flags;
  run(operand: string, values: Values<Flags>): void | Promise<void>;
}

/** Infers the types of a command's values from its flags. */
export function defineCommand<Flags extends Record<string, Flag>>(
  command: Command<Flags>,
): Command {
  return command as unknown as Command;
}

export const SHARED_FLAGS = {
  base: { placeholder: 'PATH', help: 'The sub-path that the site lives under' },
  cert: { placeholder: 'FILE', help: 'The certificate chain (default: one for development)' },
  key: { placeholder: 'FILE', help: "The certificate's key" },
  'no-tls': { help: 'Plain HTTP/1.1, for use behind a proxy', conflicts: ['cert', 'key'] },
  header: {
    placeholder: 'TEXT',
    help: 'A header for every response, as "Name: value"',
    repeats: true,
  },
  proxy: {
    placeholder: '[PATH=]URL',
    help: 'The app that renders the pages, or that answers under PATH',
    repeats: true,
  },
  'no-push': { help: 'Never push' },
  'no-cookie': { help: 'Set no cookie, and so push on every visit' },
  'public-path': {
    placeholder: 'URL',
    help: "The prefix of the files' URLs, in place of the build's",
  },
} satisfies Record<string, Flag>;

export function runCommand(name: string, command: Command, args: string[]): void | Promise<void> {
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([flag, { placeholder, repeats = false }]) => [
      flag,
      { type: placeholder ? 'string' : 'boolean', multiple: repeats } as const,
    ]),
  );
  const { values, positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(command.flags, token.name)) {
      throw userError(messages.unknownFlag(name, token.rawName, Object.keys(command.flags)));
    }
    const { placeholder, conflicts, repeats } = command.flags[token.name]!;
    if (placeholder && (!token.value || token.value.startsWith('--'))) {
      throw userError(messages.needsValue(token.rawName, placeholder));
    }
    if (!placeholder && token.inlineValue) throw userError(messages.takesNoValue(token.rawName));
    if (placeholder && !repeats && token.value !== values[token.name]) {
      throw userError(messages.repeatedFlag(token.rawName));
    }
    const other = conflicts?.find((flag) => flag in values);
    if (other) throw userError(messages.conflict(other, token.name));
  }
  if (positionals.length !== 1) {
    const example = command.operand === '<dir>' ? 'dist' : 'https://example.com';
    throw userError(messages.needsOperand(name, command.operand, example));
  }
  return command.run(positionals[0]!, values as Values<Command['flags']>);
}

export function helpFor(name: string, { summary, operand, flags }: Command): string {
  const rows = Object.entries(flags).map(
    ([flag, { placeholder = '', help }]) => `  ${`--${flag} ${placeholder}`.padEnd(24)}${help}`,
  );
  return [`h2split ${name} ${operand}`, `  ${summary}`, '', ...rows].join('\n');
}
