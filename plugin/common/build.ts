import type { WarningCode } from '../options/warning-codes';

/** What the bundler lends a stage for one build. In watch mode each rebuild has its own. */
export interface Build {
  log: Log;
  /** Entries outlive the build where the bundler keeps a cache. */
  cache: (name: string) => Cache;
}

export interface Log {
  /** Fails the build. */
  error: (message: string) => void;
  /** A team can accept it by its code. */
  warn: (code: WarningCode, message: string) => void;
  /** Stands out in the log, but is no warning of the build. */
  notice: (message: string) => void;
  info: (message: string) => void;
}

/** A key holds one value, which counts only for the same `etag`. Values must be plain data. */
export interface Cache {
  get: <T>(key: string, etag: string) => Promise<T | undefined>;
  set: <T>(key: string, etag: string, value: T) => Promise<void>;
  provide: <T>(key: string, etag: string, compute: () => T | Promise<T>) => Promise<T>;
}
