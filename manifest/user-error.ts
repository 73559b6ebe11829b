/** A fault in what the user supplied. Its message names the cause and the fix, and is all to show. */
export class UserError extends Error {
  override name = 'H2SplitError';

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    // Node prints `stack` for an uncaught error, and our frames would only bury the message.
    this.stack = `${this.name}: ${message}`;
  }
}
