import { isUtf8 } from 'node:buffer';

/** A page as an asset holds it. */
export type PageContent = string | Uint8Array;

interface Codec {
  decode: (bytes: Buffer) => string;
  encode: (html: string) => Buffer;
}

const UTF8: Codec = {
  decode: (bytes) => bytes.toString(),
  encode: (html) => Buffer.from(html),
};

const UTF16LE: Codec = {
  decode: (bytes) => bytes.toString('utf16le'),
  encode: (html) => Buffer.from(html, 'utf16le'),
};

const UTF16BE: Codec = {
  decode: (bytes) => UTF16LE.decode(Buffer.from(bytes).swap16()),
  encode: (html) => UTF16LE.encode(html).swap16(),
};

// eslint-disable-next-line no-control-regex
const ISO_2022_TEXT = /\x1b(\$[@B]|\(I)[^\x1b]*/g;

/**
 * One character a byte, which takes any legacy encoding there and back and leaves markup readable.
 * Only ISO-2022-JP spells text with the bytes of `<` and `"`. Those get a high byte, which encoding
 * drops again.
 */
const BYTES: Codec = {
  decode: (bytes) =>
    bytes
      .toString('latin1')
      .replace(ISO_2022_TEXT, (text) =>
        text.replace(/[^]/g, (byte) => String.fromCharCode(0x100 + byte.charCodeAt(0))),
      ),
  encode: (html) => Buffer.from(html, 'latin1'),
};

/** A page's markup. In a legacy encoding, only its ASCII reads as it does in a browser. */
export function decodePage(content: PageContent): string {
  if (typeof content === 'string') return content;
  const bytes = Buffer.from(content);
  return codecOf(bytes).decode(bytes);
}

/**
 * Edits a page in any encoding, and keeps every byte that `edit` does not touch. Gives nothing if
 * nothing changed. `edit` must add only ASCII, since a header may name the encoding, and must keep
 * a byte-order mark first.
 */
export function editPage(
  content: PageContent,
  edit: (html: string) => string,
): string | Buffer | undefined {
  const html = decodePage(content);
  const edited = edit(html);
  if (edited === html) return undefined;
  if (typeof content === 'string') return edited;
  const codec = codecOf(Buffer.from(content));
  // Other plugins take a page for a string wherever they can.
  return codec === UTF8 ? edited : codec.encode(edited);
}

function codecOf(bytes: Buffer): Codec {
  const [first, second] = bytes;
  // A page starts with a byte-order mark or with ASCII.
  if (bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || (first && second === 0)) return UTF16LE;
    if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return UTF16BE;
  }
  return isUtf8(bytes) && !bytes.includes(0x1b) ? UTF8 : BYTES;
}
