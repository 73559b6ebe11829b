import type { Request, Response } from '../http';
import { addLate } from '../late-headers';

/** NGINX's status for a client that left before its answer. */
const CLIENT_LEFT = 499;

/** Gives `log` a line in the combined format of NGINX and Apache. */
export function logWhenDone(
  request: Request,
  response: Response,
  log: (line: string) => void,
): void {
  const { method, url, httpVersion, headers, socket } = request;
  const address = socket.remoteAddress ?? '-';
  let result = `${CLIENT_LEFT} 0`;
  addLate(response, (status, chosen) => {
    const hasBody = method !== 'HEAD' && status !== 304;
    result = `${status} ${hasBody ? (chosen('content-length') ?? '-') : 0}`;
    return undefined;
  });
  response.once('close', () => {
    const asked = quote(`${method} ${url} HTTP/${httpVersion}`);
    const client = `${quote(headers.referer)} ${quote(headers['user-agent'])}`;
    log(`${address} - - [${timestamp()}] ${asked} ${result} ${client}`);
  });
}

/** No client may end a field, or send a terminal its control codes. */
function quote(text = '-'): string {
  const escape = (mark: string): string => `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${text.replace(/[^ -~]|["\\]/g, escape)}"`;
}

function timestamp(): string {
  const [, day, month, year, time] = new Date().toUTCString().split(' ');
  return `${day}/${month}/${year}:${time} +0000`;
}
