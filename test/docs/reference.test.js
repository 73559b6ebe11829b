// Holds the reference to what exists: no name is missing, made up, or defined twice.
const loaders = require('h2-split-webpack-plugin/loaders');
const { createServer, pushMiddleware } = require('h2-split-webpack-plugin/server');
const { OPTIONS } = require('../../lib/plugin/options/rules');
const { WARNING_CODES } = require('../../lib/plugin/options/warning-codes');
const { h2split } = require('../support/cli');
const { PAGES, read, section, sectionsOf } = require('./manual');

const REFERENCE = 'docs/reference.md';
const isFlag = (name) => name.startsWith('--');
const codeIn = (text) => [...text.matchAll(/`(.+?)`/g)].map(([, code]) => code);
const expectSame = (listed, real) => expect(listed.toSorted()).toEqual(real.toSorted());

/** The names that start the rows of tables, or the items of lists, under these headings. */
function definedIn(page, ...titles) {
  const text = titles.map((title) => section(page, title)).join('');
  return [...text.matchAll(/^[|-] (`[^`]+`(?:, `[^`]+`)*)/gm)].flatMap(([, it]) => codeIn(it));
}

describe('options', () => {
  const optionsIn = (...titles) => definedIn(REFERENCE, ...titles).filter((it) => !isFlag(it));

  /** As the function's own error lists them. */
  function optionsOf(call) {
    try {
      call({ unknown: true });
    } catch ({ message }) {
      return /It takes: (.+)\.$/.exec(message)[1].split(', ');
    }
  }

  test('of the plugin', () => {
    const names = Object.entries(OPTIONS.fields).flatMap(([name, { fields = {} }]) => [
      name,
      ...Object.keys(fields).map((key) => `${name}.${key}`),
    ]);
    expectSame(optionsIn('H2SplitPlugin'), names);
  });

  test('of a route', () => {
    expectSame(optionsIn('A route'), Object.keys(OPTIONS.fields.routes.values.fields));
  });

  test.each(Object.keys(loaders))('of %s', (name) => {
    expectSame(optionsIn(name), optionsOf(loaders[name]));
  });

  test('of pushMiddleware', () => {
    expectSame(optionsIn('Servers', 'Middleware only'), optionsOf(pushMiddleware));
  });

  test('of createServer', () => {
    expectSame(optionsIn('Servers', 'Standalone only'), optionsOf(createServer));
  });
});

describe('flags', () => {
  const WEB_SERVERS = 'h2split nginx, apache and caddy';
  const SECTIONS = {
    serve: ['Servers', 'Standalone only'],
    nginx: [WEB_SERVERS, 'NGINX only'],
    apache: [WEB_SERVERS],
    caddy: [WEB_SERVERS],
    export: ['h2split export'],
    check: ['h2split check'],
  };
  const flagsOf = {};

  beforeAll(async () => {
    const { stdout } = await h2split(['--help']);
    for (const help of stdout.split(/^h2split /m).slice(1)) {
      flagsOf[/^\w+/.exec(help)[0]] = help.match(/(?<=^ {2})--[\w-]+/gm);
    }
  });

  test('every command has a section', () => {
    expectSame(Object.keys(SECTIONS), Object.keys(flagsOf));
  });

  test.each(Object.entries(SECTIONS))('of %s', (command, titles) => {
    // The sentence above a table names the flags that an earlier table defines.
    const borrowed = titles.flatMap((title) => codeIn(section(REFERENCE, title).split('\n|')[0]));
    expectSame([...borrowed, ...definedIn(REFERENCE, ...titles)].filter(isFlag), flagsOf[command]);
  });

  test('each is defined once', () => {
    const titles = sectionsOf(REFERENCE).map(({ title }) => title);
    const all = new Set(Object.values(flagsOf).flat());
    expectSame(definedIn(REFERENCE, ...titles).filter(isFlag), [...all]);
  });

  test('the commands on all pages use only flags that exist', () => {
    const text = PAGES.map(read).join('').replaceAll('\\\n', '');
    const used = [...text.matchAll(/\bh2split ([a-z]+) ([^`\n]*)/g)].flatMap(([, command, rest]) =>
      (rest.match(/--[\w-]+/g) ?? []).map((flag) => [command, flag]),
    );
    expect(used).toContainEqual(['nginx', '--part']);
    expect(used.filter(([command, flag]) => !flagsOf[command]?.includes(flag))).toEqual([]);
  });
});

test.each([
  ['Top level', ['Manifest']],
  ['A route', ['Page', 'Route']],
  ['An asset', ['Asset']],
  ['A delta', ['Delta']],
])("the manifest's fields: %s", (title, types) => {
  const source = read('manifest/types.ts');
  const fields = types.flatMap((type) => {
    const [body] = new RegExp(`interface ${type} .*?^}`, 'ms').exec(source);
    return body.match(/(?<=^ {2})\w+(?=\??:)/gm);
  });
  expectSame(definedIn('docs/manifest.md', title), fields);
});

test('each warning has a heading', () => {
  const titles = sectionsOf('docs/troubleshooting.md').map(({ title }) => title);
  expectSame(titles.slice(titles.indexOf('Warnings') + 1), [...WARNING_CODES]);
});
