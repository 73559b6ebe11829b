import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { userError } from '../manifest/user-error';
import { messages } from './messages';

/** Whole or not at all: the file may be live, or hold the team's own rules. */
export function replaceFile(path: string, text: string): void {
  explained(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new Error(messages.notAFile);
    const file = old ? realpathSync(path) : path;
    mkdirSync(dirname(file), { recursive: true });
    const draft = `${file}.${process.pid}`;
    try {
      writeFileSync(draft, text, { mode: old?.mode });
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

export function explained<T>(file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw userError(messages.cannotWrite(file, (error as Error).message));
  }
}
