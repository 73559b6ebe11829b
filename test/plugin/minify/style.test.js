const fc = require('fast-check');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { minifyStyle } = require('../../../lib/plugin/minify/style');
const { launchChromium } = require('../../support/browser');

const minify = (css) => minifyStyle(css).code;

test.each([
  ['a > b , c  d {\n  color : #FFCC00 ;\n}\n', 'a>b,c d{color :#FC0}'],
  [
    'a { b: rgba( 0, 0, 0, 0.5 ) -0.5px / 10.5px !important; }',
    'a{b:rgba(0,0,0,.5) -.5px/10.5px!important}',
  ],
  ['@media ( min-width: 1px ) and (a: b) , print { }', '@media (min-width:1px) and (a:b),print{}'],
  ['/* a */ /*! b */ /** @license c */ d { /* e */ }', '/*! b *//** @license c */d{}'],
  ['a { --b:  0.5 ,  "é" ; --c: ; --d: { e : f }; }', 'a{--b:0.5 ,  "é";--c: ;--d:{ e : f }}'],
  ['/* a */@charset "latin1";', ' @charset "latin1";'],
  ['\uFEFF a { }', '\uFEFFa{}'],
])('%j is shortened', (css, expected) => {
  expect(minify(css)).toBe(expected);
});

// Chromium cannot vouch for these: it reads the newer spelling, or neither.
test.each([
  'a{top:0;right:0;bottom:0;left:0}',
  'a{color:rgba(0,0,0,.5);background:transparent}',
  'a{background:linear-gradient(red 0%,red 50%,blue 50%)}',
  'a{transform:translate3d(0,0,0);flex:1 1 0px}',
  'a:-moz-focusring{b:c}d{b:c}',
  '@media (min-width:1px) and (max-width:2px){a::before{b:url("c d")}}',
  String.raw`@media \0screen{a{color:red\9;width:1px\0/;*zoom:1;_height:1px}}`,
  "a{filter: progid:DXImageTransform.Microsoft.gradient(startColorstr=#ffffff, endColorstr='#000000')}",
  'a{background:-moz-element(#aabbcc);b:var(--c, )}',
  String.raw`@charset "iso-8859-1";a{content:"\e9" "é"}`,
  'u +a,.-- >b{c:d/ *e}',
])('%s gains no other syntax', (css) => {
  expect(minify(css)).toBe(css);
});

test.each([
  ['a {\n  content: "b;\n}', 'A string is not closed on line 2.'],
  ['a { b: c\\\n }', 'A backslash escapes nothing on line 1.'],
])('%j is refused', (css, message) => {
  expect(() => minify(css)).toThrow(message);
});

test('a font of many megabytes may be inlined', () => {
  const data = 'A'.repeat(2e7);
  expect(minify(`a { b: url(${data}) "${data}" }`)).toHaveLength(2 * data.length + 13);
});

test('the map leads to each declaration', () => {
  const { code, map } = minifyStyle('/*! a\n b */\nc {\n  d: e;\n  f: g;\n}', { sourceMap: true });
  const place = { line: 2, column: code.split('\n')[1].indexOf('f:g') };
  expect(originalPositionFor(new TraceMap(map), place)).toMatchObject({ line: 5, column: 2 });
});

describe('in Chromium', () => {
  // In these, `·` stands for a gap that may be empty, and a space for one that may not.
  const DECLARATIONS = String.raw`
    margin·:·1px 2px | margin-top:·3px | margin-right:4px | margin-bottom:5px | margin-left:6px
    margin-block-start:·30px | margin-inline:·7px 0.5em | padding:·4px | padding-block:20px
    padding-top:9px·!·important | top:0 | right:0 | bottom:0 | left:0 | inset-inline-start:8px
    position:relative | direction:rtl | writing-mode:vertical-rl | width:10px | inline-size:20px
    width:·calc(·1px + 2px·*·(·3 - -0.5·)·/·2·) | width:calc(1px·+·2px) | width:1·px | width:unknown(1)
    border-radius:1px·/·2px | border-start-start-radius:5px | border:1px solid #FFCC00 | all:·revert-layer
    color:#aabbcd | color:rgb·(·1·,·2·,·3·) | color:rgb(1 2 3·/·0.50) | color:var(·--c·,·#112233·) | color:red\9·
    --c:·blue· | --c:· | --d:·{·a·:·b;·}·0.50·,·'é' | --n:·1·,·2 | color:if(style(--n:·1·,·2):·red;·else:·blue)
    content:·"a  ;}/*"·'\'  \41 ' | background:url(·data:,a;b/*}·) | background:url(·"data:, a"·) | background:url( "data:, )"·)
    font:0.9em·/·1.5 a b·,·"c" | grid-template-areas:"a  b"·"c d" | grid-template-columns:[·a b·]·1fr
    animation:·k 1s paused | *zoom:1 | ·`;
  const SELECTORS = String.raw`
    p | .a | #b | .a·.c | .a·>·p | p·+·p | p·~·.c | div·:first-child | p:·first-child | .a·,·#b | & | &·.c | >·p
    :is(·.a·,·.c·)·p | p:nth-child(·2n·+·1·) | p:nth-child(·+·2) | [·title·~·=·"x"·] | .\31·p | .\31 ·p | d·iv
    p·::before | p·,·:unknown | div·>·>·p | u·+·a | :has(·>·.c·)`;
  const CONDITIONS = `
    @media·(·min-width·:·1px·) | @media screen and·(width·>·=·1px)·,·print | @media not print | @layer x | @layer y
    @layer | @supports·(·color:·red·) and·(not (a:b)) | @supports selector(p:·hover) | @scope·(.a) to·(.c)
    @container style(--n:·1·,·2) | @unknown a`;
  const OTHERS = `
    @layer y·,·x·; | @keyframes k·{·0.0%·,·to·{·opacity:·0.5·}·} | @keyframes "k"{from{opacity:0.2}} | ; | } | <!-- | -->
    @property --d·{·syntax:·"*";·inherits:·true;·initial-value:·0.5·,·a·} | @font-face{font-family:c;unicode-range:·U+0025-00FF·,·u+4??}`;
  const BODY = `<div class="a"><p id="b" title="x y"></p><p class="c"></p><u></u><a></a></div>
    <div class="1"><p class="a c"></p></div>`;

  const oneOf = (table) => fc.constantFrom(...table.trim().split(/ \| |\n\s*/));
  const listOf = (item, maxLength) =>
    fc.array(item, { minLength: 1, maxLength }).map((items) => items.join('·'));
  const blockOf = (head, item) =>
    fc.tuple(head, listOf(item, 7)).map(([text, items]) => `${text}·{·${items}·}`);
  const declaration = oneOf(DECLARATIONS).map((text) => `${text}·;`);
  const nested = blockOf(fc.oneof(oneOf(SELECTORS), oneOf(CONDITIONS)), declaration);
  const rule = blockOf(oneOf(SELECTORS), fc.oneof(declaration, declaration, declaration, nested));
  const topLevel = fc.oneof(rule, rule, blockOf(oneOf(CONDITIONS), rule), oneOf(OTHERS));
  const gaps = fc.infiniteStream(
    fc.constantFrom('', '', '', ' ', ' ', '\r\n\t', '/**/', ' /* } */ ', '/*! a */ '),
  );
  const sheets = fc
    .tuple(listOf(topLevel, 8), gaps)
    .map(([css, stream]) => css.replaceAll('·', () => stream.next().value));

  /** Runs in the page. Gives the rules that Chromium accepted, and every computed value. */
  function render(css) {
    const style = document.querySelector('style');
    style.textContent = css;
    const outline = (rule) => [
      rule.constructor.name,
      rule.selectorText,
      [...(rule.style ?? [])],
      [...(rule.cssRules ?? [])].map(outline),
    ];
    const computed = [...document.body.querySelectorAll('*')].flatMap((element) =>
      [undefined, '::before'].map((pseudo) => {
        const values = getComputedStyle(element, pseudo);
        const names = pseudo ? ['content', 'color'] : [...values, '--c', '--d', '--n'];
        return names.map((name) => `${name}: ${values.getPropertyValue(name)}`).join('\n');
      }),
    );
    return { rules: JSON.stringify([...style.sheet.cssRules].map(outline)), computed };
  }

  let browser, page;
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage();
    await page.setContent(`<!doctype html><style></style>${BODY}`);
  });
  afterAll(() => browser.close());

  test('random style sheets render as their sources do', async () => {
    const looks = new Set();
    for (const css of fc.sample(sheets, { seed: 12, numRuns: 200 })) {
      const expected = await page.evaluate(render, css);
      expect({ css, ...(await page.evaluate(render, minify(css))) }).toEqual({ css, ...expected });
      looks.add(expected.computed.join());
    }
    expect(looks.size).toBeGreaterThan(100);
  });

  test.each([
    ['#b { padding: 4px; padding-block: 20px; padding-top: 9px; }', 'padding-top: 9px'],
    ['#b { width: 10px; @media (min-width: 1px) { width: 20px; } width: 30px; }', 'width: 30px'],
    ['@layer x { } @layer y { #b { top: 1px } } @layer x { #b { top: 2px } }', 'top: 1px'],
  ])('%s gives %s', async (css, value) => {
    const { computed } = await page.evaluate(render, minify(css));
    expect(computed[2].split('\n')).toContain(value);
  });
});
