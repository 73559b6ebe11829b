const { minifyStage } = require('../../../lib/plugin/minify');

const SETTINGS = { environment: {}, isLibrary: false, scripts: true, styles: true };
const minifierOf = (name, settings) => minifyStage({ ...SETTINGS, ...settings }).forFile(name);
const minify = (name, content, settings) =>
  minifierOf(name, settings).minify({ content, sourceMap: false });

test("a file's name chooses the language, whatever its query", async () => {
  expect((await minify('a.js?v=1.css', 'f( 1 + 1 );')).code).toBe('f(2);');
  expect((await minify('a.css', 'a { b: c; }')).code).toBe('a{b:c}');
  expect(minifierOf('a.png?b.js')).toBeUndefined();
  expect(minifierOf('a.css', { styles: false })).toBeUndefined();
});

test('the fingerprint changes with the syntax that may be written', () => {
  const environment = { arrowFunction: true, templateLiteral: true };
  expect(minifierOf('a.js', { environment }).fingerprint).not.toBe(minifierOf('a.js').fingerprint);
});

test('licences move to a file, and the pointer to it stays behind a hashbang', async () => {
  const banner = '/*! For license information please see a.js.LICENSE.txt */\n';
  const text = '/*! MIT */\n';
  const licencesOf = async (code) => (await minify('js/a.js', code)).licences;
  expect(await licencesOf(`${text}f();`)).toEqual({ text, before: banner, after: '' });
  expect(await licencesOf(`#!/bin/x\n${text}f();`)).toEqual({
    text,
    before: '',
    after: `\n${banner}`,
  });
});

test('a file that is not UTF-8 is refused, and the warning names it', async () => {
  const warn = jest.fn();
  await minify('a.js', Buffer.from('f("é")', 'latin1')).catch((error) =>
    minifierOf('a.js').reportFailure(error, { warn }),
  );
  expect(warn).toHaveBeenCalledWith('cannot-minify', expect.stringMatching(/^a\.js .*UTF-8/));
});
