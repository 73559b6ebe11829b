import { open } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { abort, forgoTrailers, isGone, streamOf, type Response } from '../http';
import type { DiskFile } from './folder';

const CHUNK_BYTES = 128 * 1024;

export interface Extent {
  start: number;
  length: number;
}

/** Sends a part of a file. `begin` writes the head, once the body is sure to be readable. */
export async function sendBody(
  response: Response,
  file: DiskFile,
  { start, length }: Extent,
  begin: () => void,
  timeout: number,
): Promise<void> {
  const { body } = file;
  // An HTTP/2 session refuses new streams once too many bytes wait in it, so it is fed in chunks.
  if (body && (length <= CHUNK_BYTES || !streamOf(response))) {
    // Else its end would queue behind a larger file, and the browser would wait to use it.
    forgoTrailers(response);
    begin();
    response.end(body.subarray(start, start + length));
    return;
  }

  const handle = body ? undefined : await open(file.path);
  const read = async (position: number, bytes: number): Promise<Buffer> => {
    if (body) return body.subarray(position, position + bytes);
    const { buffer, bytesRead } = await handle!.read(Buffer.allocUnsafe(bytes), 0, bytes, position);
    return buffer.subarray(0, bytesRead);
  };

  try {
    if (isGone(response)) return;
    begin();
    for (let sent = 0; sent < length;) {
      const chunk = await read(start + sent, Math.min(CHUNK_BYTES, length - sent));
      sent += chunk.length;
      const isWritten = chunk.length > 0 && (await write(response, chunk, timeout));
      if (!isWritten) return abort(response);
    }
    response.end();
  } finally {
    await handle?.close();
  }
}

/** False if the client has left, or takes nothing for `timeout` milliseconds. */
function write(response: Response, chunk: Buffer, timeout: number): Promise<boolean> | boolean {
  if (isGone(response)) return false;
  if ((response as Writable).write(chunk)) return true;

  return new Promise((resolve) => {
    const settle = (isDrained: boolean): void => {
      clearTimeout(timer);
      response.off('close', onClose);
      resolve(isDrained);
    };
    const onClose = (): void => settle(false);
    const timer = setTimeout(onClose, timeout);
    response.once('close', onClose).once('drain', () => settle(true));
  });
}
