const vm = require('node:vm');
const { embedScript } = require('../../../lib/server/inline/embed-script');
const { embedStyle } = require('../../../lib/server/inline/embed-style');
const { permitsOf, policiesIn } = require('../../../lib/server/inline/policy');

test.each([
  ['"</script>"'],
  ['"\\\\</SCRIPT\\n" + "\\</script>"'],
  ['`</script ${"</script/"}`'],
  ['String.raw`${"</script>"}`'],
  ['/[</script>]/u.test("/") /* </script> */'],
  ['var a = 1; a<!--a\n'],
])('%j means the same inside a page', (code) => {
  const text = embedScript(code, '/a.js', false);
  expect(text).not.toMatch(/<\/script[\s/>]/i);
  expect(vm.runInNewContext(text)).toBe(vm.runInNewContext(code));
});

test.each([
  ['String.raw`</script>`', false],
  ['0</script>/.exec("").length', false],
  ['import{a}from"./b.js"', true],
  ['import b from "./b.js"', true],
  ['export const id = 1', true],
  ['a = import.meta.url', true],
  ['import("./" + a)', true],
  ['import(/* webpackIgnore: true */ "../a.js")', false],
])('%j would change inside a page, and stays a file', (code, isModule) => {
  expect(embedScript(code, '/a.js', isModule)).toBeUndefined();
});

test('a module that only speaks of imports is inlined', () => {
  expect(embedScript('a = ["from", "export {"]', '/a.js', true)).toContain('"from"');
});

test('a style may hold megabytes of data', () => {
  const data = `data:,${'A'.repeat(1.9e6)}`;
  const css = `p{a:url(${data});b:url("${data}")}`;
  expect(embedStyle(css, '/a.css').startsWith(css)).toBe(true);
});

test.each([
  ['url(a.png)', 'url(CDN/css/a.png)'],
  ['URL( "../a b.png" )', 'URL( "CDN/css/../a b.png" )'],
  ["url('/a.png')", "url('CDN/a.png')"],
  ['url(a\\).png) url(?b)', 'url(CDN/css/a\\).png) url(CDN/css/s.css?b)'],
  ['@import "a.css";p{content:"a"}', '@import "CDN/css/a.css";p{content:"a"}'],
  [
    'image-set("a.avif" type("image/avif"),"b.png" 2x)',
    'image-set("CDN/css/a.avif" type("image/avif"),"CDN/css/b.png" 2x)',
  ],
  ['/*# sourceMappingURL=s.css.map*/', '/*# sourceMappingURL=CDN/css/s.css.map*/'],
  ['content:"</STYLE>"', 'content:"<\\/STYLE>"'],
  ...[
    'url(#a) url() url("") url(//b.test/a) url(data:image/png;base64,AA==)',
    `url("data:image/svg+xml,<a fill='url(b)'/>")`,
    'content:"url(a)"/* url(a) */;src:local("a") format("woff2");a:my-url(a)',
  ].map((css) => [css, css]),
])('%j is written as %j', (css, expected) => {
  const [text] = embedStyle(css, 'https://cdn.test/css/s.css?1').split('\n/*# sourceURL');
  expect(text).toBe(expected.replaceAll('CDN', 'https://cdn.test'));
});

test.each([
  ["img-src 'self'", '', ''],
  ["default-src 'self'", undefined, undefined],
  ["DEFAULT-SRC 'Unsafe-Inline'", '', ''],
  ["default-src 'unsafe-inline' 'sha256-AA=='", undefined, undefined],
  ["default-src 'unsafe-inline' 'strict-dynamic'", undefined, ''],
  ["default-src 'none'; script-src 'nonce-a'; style-src 'nonce-b'", 'a', 'b'],
  ["script-src 'nonce-a'; script-src-elem 'self'", undefined, ''],
  ["script-src 'nonce-a' 'nonce-b', script-src 'nonce-b'", 'b', ''],
  ["script-src 'nonce-a', default-src 'self'", undefined, undefined],
])('%j gives scripts the nonce %j and styles %j', (header, script, style) => {
  expect(permitsOf(policiesIn(header))).toEqual({ script, style });
});
