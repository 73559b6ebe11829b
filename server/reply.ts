import { open } from 'node:fs/promises';
import { STATUS_CODES, type OutgoingHttpHeaders } from 'node:http';
import type { Writable } from 'node:stream';
import { abort, forgoTrailers, isGone, streamOf, type Response } from './http';

const CHUNK_BYTES = 128 * 1024;

export interface FilePart {
  path: string;
  start: number;
  length: number;
}

/** A response as data, since some frameworks want to write it themselves. */
export interface Reply {
  status: number;
  headers: OutgoingHttpHeaders;
  body?: Buffer | FilePart;
}

export function statusReply(status: number, headers: OutgoingHttpHeaders = {}): Reply {
  const body = Buffer.from(`${STATUS_CODES[status]}\n`);
  return {
    status,
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      'content-length': body.length,
      // A file that is missing during a deploy is there a moment later.
      'cache-control': 'no-store',
      ...headers,
    },
    body,
  };
}

/** Cuts off a client that takes nothing for `timeout` milliseconds. */
export async function sendReply(
  { status, headers, body }: Reply,
  { method }: { method?: string },
  response: Response,
  timeout: number,
): Promise<void> {
  if (isGone(response)) return;
  if (!body || method === 'HEAD') {
    response.writeHead(status, headers);
    response.end();
    return;
  }
  // An HTTP/2 session refuses new streams once too many bytes wait in it, so it is fed in chunks.
  if (Buffer.isBuffer(body) && (body.length <= CHUNK_BYTES || !streamOf(response))) {
    // Else its end would queue behind a larger file, and the browser would wait to use it.
    forgoTrailers(response);
    response.writeHead(status, headers);
    response.end(body);
    return;
  }

  const write = pacedWriter(response, timeout);
  let hasBegun = false;
  for await (const chunk of chunksOf(body)) {
    if (isGone(response)) return;
    // Not before the file has proved readable, so that a failure can still be a 500.
    if (!hasBegun) response.writeHead(status, headers);
    hasBegun = true;
    if (!(await write(chunk))) return abort(response);
  }
  response.end();
}

/** Throws if the file ends early. */
export async function* chunksOf(body: Buffer | FilePart): AsyncGenerator<Buffer> {
  if (Buffer.isBuffer(body)) {
    for (let at = 0; at < body.length; at += CHUNK_BYTES) yield body.subarray(at, at + CHUNK_BYTES);
    return;
  }
  const handle = await open(body.path);
  try {
    for (let sent = 0; sent < body.length;) {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, body.length - sent));
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, body.start + sent);
      if (bytesRead === 0) throw new Error('The file was cut short while it was being sent.');
      sent += bytesRead;
      // So that the end follows at once: Koa logs an error if a client that has it all leaves first.
      if (sent === body.length) await handle.close();
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

/** A write is false if the client has left, or takes nothing for `timeout` milliseconds. */
function pacedWriter(response: Response, timeout: number): (chunk: Buffer) => Promise<boolean> {
  let settle: ((isDrained: boolean) => void) | undefined;
  // One listener for all chunks: `compression` moves it to its own stream, out of reach of `off`.
  response.on('drain', () => settle?.(true));
  response.on('close', () => settle?.(false));

  return async (chunk) => {
    if ((response as Writable).write(chunk)) return true;
    const timer = setTimeout(() => settle?.(false), timeout);
    const isDrained = await new Promise<boolean>((resolve) => (settle = resolve));
    clearTimeout(timer);
    return isDrained;
  };
}
