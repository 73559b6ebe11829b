import { createPrivateKey, X509Certificate } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { decodeText } from '../manifest/text';
import { userError } from '../manifest/user-error';
import { messages } from './messages';

const DAY_MS = 24 * 60 * 60 * 1000;

export interface Certificate {
  cert: string;
  key: string;
}

/** Takes PEM text or paths, and refuses what TLS would refuse with a less helpful error. */
export function readCertificate(cert?: string | Buffer, key?: string | Buffer): Certificate {
  if (!cert || !key) throw userError(messages.halfCertificate);
  const certPem = readPem('certificate', cert, (text) => new X509Certificate(text));
  const keyPem = readPem('key', key, createPrivateKey);
  if (!certPem.parsed.checkPrivateKey(keyPem.parsed)) {
    throw userError(messages.mismatchedKey(certPem.name, keyPem.name));
  }
  return { cert: certPem.text, key: keyPem.text };
}

export function isPath(given: string | Buffer | undefined): given is string {
  return typeof given === 'string' && !/-----BEGIN|\n/.test(given);
}

function readPem<T>(
  what: string,
  given: string | Buffer,
  parse: (text: string) => T,
): { name: string; text: string; parsed: T } {
  const name = isPath(given) ? given : `The given ${what}`;
  let text: string;
  try {
    text = decodeText(isPath(given) ? readFileSync(given) : Buffer.from(given));
  } catch (error) {
    throw userError(messages.unreadablePem(what, name, (error as Error).message));
  }
  try {
    return { name, text, parsed: parse(text) };
  } catch {
    throw userError(messages.invalidPem(what, name));
  }
}

/**
 * A self-signed certificate for localhost. It is kept, with its key, in the user's cache folder,
 * so that a browser's exception for it outlasts a restart. `file` is absent if that failed.
 */
export async function developmentCertificate(
  cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
): Promise<Certificate & { file?: string }> {
  const file = join(cache, 'h2split', 'localhost.pem');
  const kept = readIfCurrent(file);
  if (kept) return { ...kept, file };

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- large, and not for production
  const { selfSignedCertificate } = require('./self-signed') as typeof import('./self-signed');
  const made = await selfSignedCertificate();
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(`${file}.${process.pid}`, `${made.cert}\n${made.key}\n`, { mode: 0o600 });
    renameSync(`${file}.${process.pid}`, file);
    return { ...made, file };
  } catch {
    return made;
  }
}

function readIfCurrent(file: string): Certificate | undefined {
  try {
    const kept = readCertificate(file, file);
    return Date.parse(new X509Certificate(kept.cert).validTo) > Date.now() + DAY_MS
      ? kept
      : undefined;
  } catch {
    return undefined;
  }
}
