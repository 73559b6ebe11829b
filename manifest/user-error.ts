const CODE = 'ERR_H2SPLIT_USER';

export interface Diagnosis {
  problem: string;
  fix: string;
}

/** A fault in what the user supplied. Its message names the cause and the fix, and is all to show. */
export interface UserError extends Error {
  code: typeof CODE;
  /** The message without its fix, for a caller that has a better one. */
  problem: string;
}

/**
 * `source` leads the message where the user could not otherwise tell who speaks.
 * The result is a plain `Error`, because webpack's disk cache cannot store a subclass.
 */
export function userError(text: string | Diagnosis, source?: string): UserError {
  const problem = typeof text === 'string' ? text : text.problem;
  const message = typeof text === 'string' ? text : `${problem} ${text.fix}`;
  const signed = `${source ?? 'H2SplitError'}: ${message}`;
  const error = new Error(source ? signed : message);
  // Node and webpack print `stack`, where our frames would only bury the message.
  error.stack = signed;
  // Node would also print whatever is enumerable.
  const unlisted = { name: 'H2SplitError', code: CODE, problem, hideStack: true };
  for (const [key, value] of Object.entries(unlisted)) {
    Object.defineProperty(error, key, { value, writable: true, configurable: true });
  }
  return error as UserError;
}

export function isUserError(error: unknown): error is UserError {
  return (error as Partial<UserError> | undefined)?.code === CODE;
}
