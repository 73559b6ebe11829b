import { override, streamOf, type Response } from '../http';

type Method = (...args: unknown[]) => unknown;
const METHODS = ['setHeader', 'writeHead', 'write', 'end'] as const;
type Methods = Record<(typeof METHODS)[number], Method>;

/**
 * Calls `instead` in place of sending the app's 404, unless `isMeant`. A chain of middleware has
 * no other way to tell that nothing answered.
 */
export function onNotFound(response: Response, isMeant: () => boolean, instead: () => void): void {
  const methods = response as unknown as Methods;
  const own = Object.fromEntries(METHODS.map((name) => [name, methods[name]])) as Methods;
  let state: 'open' | 'dropping' | 'over' = 'open';

  const isDropped = (status: unknown = response.statusCode): boolean =>
    state === 'dropping' || (state === 'open' && status === 404 && !isMeant());
  const settle = (status?: unknown): boolean => {
    state = isDropped(status) ? 'dropping' : 'over';
    return state === 'dropping';
  };

  // Express gives its 404 a Content-Security-Policy that would block the page, in place of the app's.
  override(methods, 'setHeader', (name, value) =>
    isDropped() && !/^set-cookie$/i.test(String(name))
      ? response
      : own.setHeader.call(response, name, value),
  );
  override(methods, 'writeHead', (...args) =>
    settle(args[0]) ? response : own.writeHead.apply(response, args),
  );
  override(methods, 'write', (...args) => settle() || own.write.apply(response, args));
  override(methods, 'end', (...args) => {
    if (!settle()) return own.end.apply(response, args);
    state = 'over';
    // Later middleware has seen the response end, and would refuse another.
    Object.assign(methods, own);
    for (const name of response.getHeaderNames()) {
      if (/^content-(length|encoding|type)$/.test(name)) response.removeHeader(name);
    }
    if (!streamOf(response)) response.statusMessage = '';
    instead();
    return response;
  });
}
