/** The three tones differ in lightness as well as hue, for readers who see few colours. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --text: #1b2230; --note: #5b6475; --line: #e2e5eb;
  --hover: #eef2fa; --link: #1f4fc4; --bad: #bb1f33;
  --all: #3d5a99; --some: #22a899; --one: #f0a028; --part: #8f9bb3;
  font: 14px/1.45 system-ui, sans-serif;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11141b; --card: #1a1f29; --text: #e5e9f0; --note: #9aa5b8; --line: #2c3342;
    --hover: #242b3a; --link: #93b4ff; --bad: #ff8591;
    --all: #5878c4; --some: #35bfae; --one: #f7b955; --part: #6c7891;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); }
main { max-width: 1400px; margin: auto; padding: 22px 24px 48px; }
h1 { margin: 0 0 14px; font-size: 21px; }
h2 { margin: 0; font-size: 16px; }
h3 { margin: 20px 0 6px; font-size: 14px; }
ul, ol { margin: 0; padding: 0; list-style: none; }
code, th button { font: 12.5px/1.6 ui-monospace, Menlo, Consolas, monospace; }
code { overflow-wrap: anywhere; }
h2 code { font-size: 17px; font-weight: 600; }
:focus-visible { outline: 2px solid var(--link); outline-offset: -2px; border-radius: 4px; }
button { padding: 3px 6px; border: 0; background: none; color: var(--link); font: inherit; cursor: pointer; }
button:hover { text-decoration: underline; }
input, select { height: 30px; padding: 0 8px; border: 1px solid var(--part); border-radius: 6px; background: var(--card); color: inherit; font: inherit; }
.note { color: var(--note); font-size: 12.5px; }
.size { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.all { background: var(--all); }
.some { background: var(--some); }
.one { background: var(--one); }
.part { background: var(--part); }
i, u { forced-color-adjust: none; }

section, dl > div { border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
section { margin-top: 14px; padding: 14px 18px; }
header, footer { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; }
header { margin-bottom: 6px; }
footer { margin-top: 10px; }
header > :first-child, footer > :first-child { flex: 1 1 auto; }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 14px; margin: 0; }
dl > div { padding: 10px 18px; }
dt { color: var(--note); }
dd { margin: 0; overflow-wrap: anywhere; }
dd strong { display: block; font-size: 23px; line-height: 1.3; }
.bad { border-color: var(--bad); }
.bad strong, td b { color: var(--bad); }
td b { margin-right: 8px; font-size: 12px; }

.scroll { max-height: 85vh; overflow: auto; scroll-padding-top: 170px; }
table { width: 100%; border-spacing: 0; }
th, td { padding: 0 8px; height: 29px; border-bottom: 1px solid var(--line); }
th { background: var(--card); text-align: left; font-weight: 400; }
thead { position: sticky; top: 0; z-index: 2; }
thead th { padding-bottom: 5px; color: var(--note); font-size: 12.5px; white-space: nowrap; vertical-align: bottom; }
tr > :first-child { position: sticky; left: 0; z-index: 1; padding-left: 0; }
thead tr > :first-child { padding-left: 6px; }
tbody tr:hover > *, tbody tr:focus-within > *, summary:hover { background: var(--hover); }
th button { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; text-align: left; }
tbody th button { max-width: min(300px, 35vw); }
.wide { width: 100%; min-width: 240px; }
.file, .cell { padding: 0; }
.file button { width: 22px; max-height: 160px; padding: 5px 0; font-size: 11.5px; line-height: 22px; writing-mode: vertical-rl; rotate: 180deg; }
.cell { min-width: 22px; border-left: 1px solid var(--line); }
.cell + .size { border-left: 1px solid var(--line); }
.cell i { display: block; width: 13px; height: 13px; margin: auto; border-radius: 3px; }
.bar { position: relative; display: flex; height: 15px; }
.bar i { flex: none; box-shadow: inset -1px 0 color-mix(in srgb, var(--card) 45%, transparent); }
u { width: 2px; height: 23px; background: var(--bad); }
.bar u { position: absolute; top: -4px; }
.legend, .legend li { display: flex; flex-wrap: wrap; gap: 6px; align-items: center; }
.legend { column-gap: 18px; color: var(--note); font-size: 12.5px; }
.legend i { width: 11px; height: 11px; border-radius: 3px; }
.legend u { height: 14px; }

summary, .row { display: flex; gap: 10px; align-items: center; padding: 3px 6px; border-radius: 4px; }
summary { list-style: none; cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary::before { content: ''; flex: none; width: 6px; height: 6px; border: solid var(--note); border-width: 0 1.5px 1.5px 0; rotate: -45deg; }
[open] > summary::before { rotate: 45deg; }
summary > code, .row > code, .text { flex: 1; min-width: 30%; }
summary > .subject { flex: 0 0 30%; }
summary > .note { overflow-wrap: anywhere; }
details > div { margin: 0 0 4px 9px; padding-left: 10px; border-left: 1px solid var(--line); }
.meter { flex: none; width: min(240px, 14vw); }
.meter i { display: block; min-width: 1px; height: 9px; border-radius: 2px; }
.meter + .size { flex: none; width: 64px; }
.badge { flex: none; width: 62px; border-radius: 9px; background: var(--hover); font-size: 12px; text-align: center; }
.tags, .tags ul { display: flex; gap: 0 12px; align-items: baseline; }
.tags { padding: 3px 6px; color: var(--note); white-space: nowrap; }
.tags ul { flex-wrap: wrap; white-space: normal; }
.chain { margin: 2px 0; padding: 6px 10px; border-radius: 6px; background: var(--hover); }
.chain .note { display: inline-block; width: 64px; }

dialog { width: min(760px, 100%); max-width: none; height: 100%; max-height: none; margin: 0 0 0 auto; padding: 0; border: 0; background: var(--card); color: inherit; }
dialog::backdrop { background: #0b0e1480; }
dialog > div { min-height: 100%; padding: 20px 24px; }
dialog > div > p { margin: 4px 0; }
dialog .meter { width: min(120px, 14vw); }
dialog header:has(h3) { margin-top: 20px; }
dialog header h3 { margin: 0; }
`;
