import type { Unreadable } from './route-node';

const quote = (text: string): string => JSON.stringify(text);
const list = (names: string[]): string => names.map(quote).join(', ');

export function noSuchModule(path: string, name: string, entries: string[]): string {
  return (
    `Route ${quote(path)} loads ${quote(name)}, which is neither a module nor an entry.\n` +
    `Name a file as an import in webpack's context folder would, such as "./src/page.js", ` +
    `or one of the entries: ${list(entries)}.`
  );
}

export function notInBuild(path: string, name: string): string {
  return (
    `Route ${quote(path)} loads ${quote(name)}, but nothing imports that module, so it is not ` +
    `in the build.\nLoad it with import(), or remove the route.`
  );
}

export function partOfEntry(path: string, name: string, entry: string): string {
  return (
    `${notImported(path, name)}, so it is part of ${quote(entry)}.\n` +
    `Load it with import(), or name the entry instead: '${path}': '${entry}'.`
  );
}

export function partOfLazyModule(path: string, name: string, lazyModule: string): string {
  return (
    `${notImported(path, name)}, so it is part of ${quote(lazyModule)}.\n` +
    `Load it with import(), or name that module instead: '${path}': '${lazyModule}'.`
  );
}

export function notInPage(path: string, name: string): string {
  return (
    `Route ${quote(path)} loads ${quote(name)}, but no page does: only a worker or another ` +
    `build can reach that module.\nName a module that the page import()s.`
  );
}

function notImported(path: string, name: string): string {
  return `Route ${quote(path)} loads ${quote(name)}, but nothing import()s that module`;
}

export function noSuchAsset(path: string, name: string): string {
  return (
    `Route ${quote(path)} preloads ${quote(name)}, but the build holds no such file.\n` +
    `Name the source file of a font or image that your code or CSS uses, such as ` +
    `"./src/font.woff2".`
  );
}

export function marksNothing(path: string, known: string[]): string {
  const shown = list(known.slice(0, 10)) + (known.length > 10 ? ', …' : '');
  return (
    `Route ${quote(path)} has no load, and there is no route at or under that path for it to ` +
    `mark. ${known.length > 0 ? `The routes are ${shown}.` : 'No routes were discovered.'}\n` +
    `Correct the path, which includes the router's base, or say what it loads: '${path}': { load: './src/page.js' }.`
  );
}

export function malformedComment(place: string): string {
  return (
    `${place}: h2splitRoute must be a path in quotes, or a list of them.\n` +
    `Write it as import(/* h2splitRoute: "/blog/:slug" */ './post.js').`
  );
}

const UNREADABLE: Record<Unreadable['what'], string> = {
  table: 'These routes are put together at run time, so they get no hints.',
  path: "This route's path is not a constant that the manifest can express, so it gets no hints.",
  import: 'This import() is computed at run time, so the page that it loads gets no hint.',
  router: "This router's base or history is chosen at run time, so its routes get no hints.",
  code: 'This code could not be followed, so the routes that come from it get no hints.',
  mount: 'The path under which these routes stand could not be found, so they get no hints.',
};

export function unreadable(
  place: string,
  what: Unreadable['what'],
  path: string,
  module = './src/page.js',
): string {
  const example = `routes: { '${path}': '${module}' }`;
  return what === 'import'
    ? `${place}: ${UNREADABLE[what]}\nName the module in the plugin's options: ${example}.`
    : `${place}: ${UNREADABLE[what]}\nGive the paths in the plugin's options, as in ${example}, ` +
        `or in comments: import(/* h2splitRoute: "${path}" */ …).`;
}

export function discoveryFailed(cause: unknown): string {
  return (
    `The app's routes could not be read (${String(cause)}). This is a fault of the plugin: ` +
    `please report it.\nUntil then, list the routes in its options: ` +
    `routes: { '/path': './src/page.js' }.`
  );
}
