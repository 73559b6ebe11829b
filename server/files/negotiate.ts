import type { IncomingHttpHeaders } from 'node:http';
import { encodingsOf } from '../../manifest/file-headers';
import { ENCODING_SUFFIXES, type Asset, type Encoding } from '../../manifest/types';

/** A file on disk that holds an asset, and how it is encoded. */
export interface Variant {
  file: string;
  encoding: Encoding | 'dcz';
}

/** The encoded copies that the client can take, best first. The plain file comes after them. */
export function encodedVariants(
  name: string,
  asset: Asset,
  headers: IncomingHttpHeaders,
  allowedOrigin: unknown,
): Variant[] {
  const accepted = headers['accept-encoding'];
  // A range is of the plain file: a part of a compressed one cannot be decoded.
  if (!accepted || headers.range) return [];
  const weights = parseWeights(accepted);
  const weightOf = ({ encoding }: Variant): number =>
    weights.get(encoding) ?? weights.get('*') ?? 0;

  const variants: Variant[] = encodingsOf(asset).map((encoding) => ({
    file: name + ENCODING_SUFFIXES[encoding],
    encoding,
  }));
  const offered = headers['available-dictionary'];
  const delta = offered && asset.deltas?.find(({ dictionary }) => offered === `:${dictionary}:`);
  if (delta && weights.has('dcz') && canReadResponse(headers, allowedOrigin)) {
    variants.unshift({ file: delta.file, encoding: 'dcz' });
  }
  return variants
    .filter(
      (variant) => weightOf(variant) > 0 && weightOf(variant) >= (weights.get('identity') ?? 0),
    )
    .sort((a, b) => weightOf(b) - weightOf(a));
}

const IN_ANY_ENCODING: Asset = { url: '', as: 'other', encodings: { br: 0, gzip: 0 } };

/** The encoding that the client likes best for what is compressed on demand. */
export function preferredEncoding(headers: IncomingHttpHeaders): Encoding | undefined {
  return encodedVariants('', IN_ANY_ENCODING, headers, undefined)[0]?.encoding as Encoding;
}

function parseWeights(header: string): Map<string, number> {
  const weights = new Map<string, number>();
  for (const item of header.toLowerCase().split(',')) {
    const [coding, parameter] = item.split(';');
    const weight = parameter?.split('=')[1];
    weights.set(coding!.trim(), weight === undefined ? 1 : Number(weight) || 0);
  }
  return weights;
}

/** RFC 9842: a delta's size tells of the content, so a page that may not read it gets none. */
function canReadResponse(headers: IncomingHttpHeaders, allowedOrigin: unknown): boolean {
  const { 'sec-fetch-site': site, 'sec-fetch-mode': mode, origin } = headers;
  if (!site || site === 'same-origin') return true;
  if (!mode || mode === 'navigate' || mode === 'same-origin') return true;
  return mode === 'cors' && !!origin && (allowedOrigin === '*' || allowedOrigin === origin);
}
