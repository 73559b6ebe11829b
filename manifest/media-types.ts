import { posix } from 'node:path';
import { mimes } from 'mrmime';

export const UNKNOWN_TYPE = 'application/octet-stream';

/** By extension, for every server. mrmime lacks all `vnd.` and `x-` types. */
export const MEDIA_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...mimes,
    '7z': 'application/x-7z-compressed',
    apk: 'application/vnd.android.package-archive',
    avi: 'video/x-msvideo',
    cjs: 'text/javascript',
    docx: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
    eot: 'application/vnd.ms-fontobject',
    flac: 'audio/flac',
    ico: 'image/x-icon',
    kml: 'application/vnd.google-earth.kml+xml',
    m3u8: 'application/vnd.apple.mpegurl',
    m4v: 'video/x-m4v',
    ods: 'application/vnd.oasis.opendocument.spreadsheet',
    odt: 'application/vnd.oasis.opendocument.text',
    pptx: 'application/vnd.openxmlformats-officedocument.presentationml.presentation',
    tar: 'application/x-tar',
    usdz: 'model/vnd.usdz+zip',
    vcf: 'text/vcard',
    xls: 'application/vnd.ms-excel',
    xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  }),
);

export function extensionOf(name: string): string {
  return posix.extname(name).slice(1).toLowerCase();
}

export function mediaTypeOf(extension: string): string | undefined {
  return MEDIA_TYPES.get(extension);
}

/** Source maps are left out: they are the largest files of a build, and visitors fetch none. */
export function isCompressible(name: string): boolean {
  if (/\.map$/i.test(name)) return false;
  if (/\.([cm]?js|[ot]tf|eot|ico|bmp|wasm)$/i.test(name)) return true;
  return /^text\/|[/+](json|xml)$/.test(mediaTypeOf(extensionOf(name)) ?? '');
}
