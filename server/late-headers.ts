import type { OutgoingHttpHeader, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { streamOf, type Response } from './http';

/** Gives the headers to add, knowing the status and the headers that the app chose. */
export type Addition = (
  status: number,
  chosen: (name: string) => OutgoingHttpHeader | undefined,
) => Record<string, string> | undefined;

/** Adds to a response's headers as they leave, since the app could overwrite them until then. */
export function addLate(response: Response, addition: Addition): void {
  const stream = streamOf(response);
  if (stream) {
    // Node's HTTP/2 response does not always go through `writeHead`.
    const { respond } = stream;
    stream.respond = (headers = {}, options) => {
      const added = addition(Number(headers[':status'] ?? 200), (name) => headers[name]);
      for (const name in added) headers[name] = joined(name, headers[name], added[name]!);
      respond.call(stream, headers, options);
    };
  } else {
    addOnWriteHead(response as ServerResponse, addition);
  }
}

type Given = OutgoingHttpHeaders | OutgoingHttpHeader[] | undefined;

function addOnWriteHead(response: ServerResponse, addition: Addition): void {
  const writeHead = response.writeHead as (status: number, ...rest: unknown[]) => ServerResponse;
  response.writeHead = (status: number, second?: string | Given, third?: Given) => {
    const hasReason = typeof second === 'string';
    const headers = inLowerCase(hasReason ? third : (third ?? second));
    const chosen = (name: string): OutgoingHttpHeader | undefined =>
      headers[name] ?? response.getHeader(name);

    const added = addition(status, chosen);
    for (const name in added) headers[name] = joined(name, chosen(name), added[name]!);
    return hasReason
      ? writeHead.call(response, status, second, headers)
      : writeHead.call(response, status, headers);
  };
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
