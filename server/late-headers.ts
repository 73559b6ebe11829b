import type { OutgoingHttpHeader, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { editHttp2Headers, override, streamOf, type Response } from './http';

const POLICY = 'content-security-policy';

type Given = OutgoingHttpHeaders | OutgoingHttpHeader[] | undefined;

/** The step of Node's that turns an HTTP/1 head into text, after every wrapper of `writeHead`. */
export interface Http1Internals {
  _storeHeader?: (statusLine: string, headers: Given) => void;
}

/** Gives the headers to add, knowing the status and the headers that the app chose. */
export type Addition = (
  status: number,
  chosen: (name: string) => OutgoingHttpHeader | undefined,
) => Record<string, string> | undefined;

/** Adds to a response's headers as they leave, since the app could overwrite them until then. */
export function addLate(response: Response, addition: Addition): void {
  if (streamOf(response)) {
    // Node's HTTP/2 response does not always go through `writeHead`.
    editHttp2Headers(response, (headers) => addTo(headers, addition));
    return;
  }
  const writeHead = response.writeHead as (status: number, ...rest: unknown[]) => ServerResponse;
  override(
    response as ServerResponse,
    'writeHead',
    (status: number, second?: string | Given, third?: Given) => {
      const hasReason = typeof second === 'string';
      const headers = inLowerCase(hasReason ? third : (third ?? second));
      const chosen = (name: string): OutgoingHttpHeader | undefined =>
        headers[name] ?? response.getHeader(name);

      const added = addition(status, chosen);
      for (const name in added) headers[name] = joined(name, chosen(name), added[name]!);
      return hasReason
        ? writeHead.call(response, status, second, headers)
        : writeHead.call(response, status, headers);
    },
  );
}

/**
 * `addLate` for an addition that gives just `link` to a 200 with no Link and no policy of its own.
 * Nearly every page is one, and then nothing is copied, and Node does not check `link` once more.
 */
export function addLateLink(response: Response, link: string, addition: Addition): void {
  const stream = streamOf(response);
  if (stream) {
    const { respond } = stream;
    override(stream, 'respond', (headers = {}, options) => {
      if (headers[':status'] === 200 && !headers.link && !headers[POLICY]) headers.link = link;
      else addTo(headers, addition);
      respond.call(stream, headers, options);
    });
    return;
  }

  const internal = response as Http1Internals;
  const store = internal._storeHeader;
  if (!store) return addLate(response, addition);
  override(internal, '_storeHeader', (statusLine, given) => {
    const { statusCode } = response;
    if (response.getHeaderNames().length > 0) {
      // Then `given` is Node's own table of them.
      const added = addition(statusCode, (name) => response.getHeader(name))?.link;
      if (added) response.setHeader('link', joined('link', response.getHeader('link'), added));
      store.call(response, statusLine, given);
    } else if (statusCode === 200 && !mayBearOnLink(given)) {
      store.call(response, `${statusLine}link: ${link}\r\n`, given);
    } else {
      const headers = inLowerCase(given);
      addTo(headers, addition, statusCode);
      store.call(response, statusLine, headers);
    }
  });
}

/** By length, as a name can be in any letter case. */
function mayBearOnLink(given: Given): boolean {
  if (Array.isArray(given)) return true;
  for (const name in given) {
    if (name.length === 'link'.length || name.length === POLICY.length) return true;
  }
  return false;
}

function addTo(
  headers: OutgoingHttpHeaders,
  addition: Addition,
  status = Number(headers[':status'] ?? 200),
): void {
  const added = addition(status, (name) => headers[name]);
  for (const name in added) headers[name] = joined(name, headers[name], added[name]!);
}

/** `writeHead` takes an object, a list of pairs, or names and values in turn. */
function inLowerCase(given: Given): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = {};
  const add = (name: string, value: OutgoingHttpHeader | undefined): void => {
    const key = name.toLowerCase();
    headers[key] = key in headers ? ([headers[key], value].flat() as string[]) : value;
  };
  if (Array.isArray(given)) {
    const list = Array.isArray(given[0]) ? given.flat() : given;
    for (let index = 0; index < list.length; index += 2) add(String(list[index]), list[index + 1]);
  } else {
    for (const name in given) add(name, given[name]);
  }
  return headers;
}

function joined(
  name: string,
  own: OutgoingHttpHeader | undefined,
  ours: string,
): string | string[] {
  // Rules for caches do not add up: `public, private` is anyone's guess.
  if (own === undefined || name.endsWith('-control')) return ours;
  const values = [own, ours].flat().map(String);
  return name === 'set-cookie' ? values : values.join(', ');
}
