import { once } from 'node:events';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as https from 'node:https';
import { isIP } from 'node:net';
import { pipeline, type Readable } from 'node:stream';
import * as tls from 'node:tls';
import * as zlib from 'node:zlib';
import { decodeText } from '../../manifest/text';
import { userError } from '../../manifest/user-error';
import { messages } from '../messages';

const TIMEOUT_MS = 15_000;
const MAX_BODY_BYTES = 4 * 1024 * 1024;

type Headers = http.IncomingHttpHeaders;
export type Trust = Pick<tls.ConnectionOptions, 'ca' | 'rejectUnauthorized'>;

/** A response. A request that failed has status 0 and an `error`. */
export interface Answer {
  status: number;
  headers: Headers;
  /** The headers of the first 103, the only one that browsers read. */
  early?: Headers;
  /** The body of a page, as far as it arrived. */
  html?: string;
  /** What the body is compressed by, though no header says so. */
  unlabelled?: 'brotli' | 'gzip';
  error?: string;
}

/** Asks one origin, and follows no redirect. */
export interface Client {
  isHttp2: boolean;
  get(path: string, headers: Record<string, string>): Promise<Answer>;
  close(): void;
}

export async function connect(url: URL, trust: Trust): Promise<Client> {
  const isHttp2 = url.protocol === 'https:' && (await negotiate(url, trust)) === 'h2';
  const client = isHttp2 ? http2Client(url, trust) : http1Client(url, trust);
  return {
    ...client,
    // A server may retire a connection with requests on the way, so each gets a second try.
    get: (path, headers) =>
      client
        .get(path, headers)
        .catch((error: Error) =>
          error.name === 'AbortError' ? Promise.reject(error) : client.get(path, headers),
        )
        .catch((error: Error) => ({ status: 0, headers: {}, error: reasonOf(error) })),
  };
}

function reasonOf(error: NodeJS.ErrnoException): string {
  if (error.name === 'AbortError') return `no answer within ${TIMEOUT_MS / 1000} seconds`;
  if (error.code?.startsWith('ERR_SSL')) return `the TLS handshake failed (${error.code})`;
  return error.message || String(error.code);
}

/** Reads the body if it is HTML or claims no encoding, and lets any other go by. */
async function withBody(answer: Answer, body: Readable): Promise<Answer> {
  const { 'content-type': type, 'content-encoding': encoding } = answer.headers;
  const isPage = type?.includes('html');
  if (!isPage && encoding) {
    body.resume();
    return answer;
  }
  const decoder =
    encoding === 'br' ? zlib.createBrotliDecompress() : encoding && zlib.createUnzip();
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of decoder ? pipeline(body, decoder, () => {}) : body) {
      chunks.push(chunk);
      if ((bytes += chunk.length) > MAX_BODY_BYTES) break;
    }
  } catch {
    // A page that streams for long, or breaks off, has named its scripts by then.
  }
  const content = Buffer.concat(chunks);
  const unlabelled = encoding ? undefined : compressionOf(content);
  return { ...answer, unlabelled, html: isPage ? decodeText(content) : undefined };
}

function compressionOf(content: Buffer): Answer['unlabelled'] {
  if (content[0] === 0x1f && content[1] === 0x8b) return 'gzip';
  // Brotli has no signature, and some single letters are an empty stream.
  try {
    const { length } = zlib.brotliDecompressSync(content, { maxOutputLength: 16 * MAX_BODY_BYTES });
    return length > 0 ? 'brotli' : undefined;
  } catch {
    return undefined;
  }
}

async function negotiate(url: URL, trust: Trust): Promise<string | false | null> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const socket = tls.connect({
    ...trust,
    host,
    port: Number(url.port || 443),
    servername: isIP(host) ? undefined : host,
    ALPNProtocols: ['h2', 'http/1.1'],
  });
  try {
    await once(socket, 'secureConnect', { signal: AbortSignal.timeout(TIMEOUT_MS) });
    return socket.alpnProtocol;
  } catch (error) {
    const explain = socket.authorizationError ? messages.untrusted : messages.unreachable;
    throw userError(explain(url.origin, reasonOf(error as Error)));
  } finally {
    socket.destroy();
  }
}

function http2Client(url: URL, trust: Trust): Client {
  const sessions: http2.ClientHttp2Session[] = [];
  function session(): http2.ClientHttp2Session {
    const last = sessions.at(-1);
    if (last && !last.closed && !last.destroyed) return last;
    // Without push, as in a browser. A session's error also reaches its requests.
    const fresh = http2.connect(url.origin, { ...trust, settings: { enablePush: false } });
    sessions.push(fresh.on('error', () => {}));
    return fresh;
  }

  return {
    isHttp2: true,
    get: (path, headers) =>
      new Promise((resolve, reject) => {
        let early: Headers | undefined;
        const signal = AbortSignal.timeout(TIMEOUT_MS);
        const stream = session().request({ ...headers, ':path': path }, { signal });
        stream.on('error', reject).on('close', () => reject(new Error('the stream was reset')));
        stream.on('headers', (head) => (early ??= head[':status'] === 103 ? head : undefined));
        stream.on('response', (head) => {
          resolve(withBody({ status: Number(head[':status']), headers: head, early }, stream));
        });
      }),
    close: () => sessions.forEach((one) => one.destroy()),
  };
}

function http1Client(url: URL, trust: Trust): Client {
  const transport = url.protocol === 'https:' ? https : http;
  const agent = new transport.Agent({ ...trust, keepAlive: true });
  return {
    isHttp2: false,
    get: (path, headers) =>
      new Promise((resolve, reject) => {
        const signal = AbortSignal.timeout(TIMEOUT_MS);
        const request = transport.get(url.origin, { path, headers, agent, signal }, (response) => {
          resolve(withBody({ status: response.statusCode!, headers: response.headers }, response));
        });
        request.on('error', reject);
      }),
    close: () => agent.destroy(),
  };
}
