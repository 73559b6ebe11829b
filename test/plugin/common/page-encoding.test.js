const { readTags } = require('../../../lib/manifest/html');
const { decodePage, editPage } = require('../../../lib/plugin/common/page-encoding');

const bytes = (text) => Buffer.from(text, 'latin1');
const utf16le = (text) => Buffer.from(text, 'utf16le');

describe.each([
  ['UTF-8', (markup) => Buffer.from(`é日本${markup}`)],
  ['UTF-8 with a mark', (markup) => Buffer.from(`\uFEFFé${markup}`)],
  ['a Uint8Array', (markup) => new TextEncoder().encode(`é${markup}`)],
  ['Latin-1', (markup) => bytes(`\xe9\x80${markup}`)],
  ['Shift_JIS', (markup) => bytes(`\x95\x5c\x8e\xa6${markup}`)],
  ['ISO-2022-JP', (markup) => bytes(`\x1b$B<B<"\x1b(B${markup}`)],
  ['UTF-16LE', (markup) => utf16le(`\uFEFF日本\uD800${markup}`)],
  ['UTF-16BE', (markup) => utf16le(`\uFEFF日本${markup}`).swap16()],
  ['UTF-16 without a mark', (markup) => utf16le(`${markup}日本`)],
])('a page in %s', (_, pageOf) => {
  const page = pageOf('<img src="a.png">');

  test('shows its tags', () => {
    expect(readTags(decodePage(page))).toMatchObject([{ attributes: { src: 'a.png' } }]);
  });

  test('keeps the bytes around an edit', () => {
    const edited = editPage(page, (html) => html.replace('a.png', '/a.png'));
    expect(Buffer.from(edited)).toEqual(Buffer.from(pageOf('<img src="/a.png">')));
  });

  test('is not written again if nothing changed', () => {
    expect(editPage(page, (html) => html)).toBeUndefined();
  });
});
