/**
 * What a request is for, as far as its headers tell:
 * - `navigation`: a browser says that it will show the answer.
 * - `page`: a client that does not say, such as curl or an old browser, and takes HTML.
 * - `data`: a script's fetch, or a client that asks for something else than HTML.
 * - `subresource`: a browser's script, style, image or the like.
 */
export type Purpose = 'navigation' | 'page' | 'data' | 'subresource';

export const NAVIGATION_DESTINATION = /^(?:document|iframe|frame)$/;
export const ACCEPTS_PAGE = /text\/html|^(?:\*\/\*)?$/;

/** Extensions that tell a missing file from a page: `/users/jane.doe` has none of them. */
export const FILE_EXTENSIONS = (
  'js mjs cjs css map json wasm webmanifest xml txt csv pdf zip br gz dcz ' +
  'svg png jpg jpeg gif webp avif ico bmp woff woff2 ttf otf eot mp4 webm mp3 ogg wav vtt'
).split(' ');

export const NAMES_FILE = new RegExp(`\\.(?:${FILE_EXTENSIONS.join('|')})$`, 'i');

export function purposeOf(headers: Record<string, string | string[] | undefined>): Purpose {
  const destination = headers['sec-fetch-dest'] as string | undefined;
  if (destination === 'document') return 'navigation';
  if (!destination) return ACCEPTS_PAGE.test((headers.accept as string) ?? '') ? 'page' : 'data';
  if (NAVIGATION_DESTINATION.test(destination)) return 'navigation';
  if (destination !== 'empty') return 'subresource';
  // A service worker that passes a navigation on keeps its mode, but not its destination.
  return headers['sec-fetch-mode'] === 'navigate' ? 'navigation' : 'data';
}
