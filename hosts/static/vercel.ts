import {
  catchAllWarnings,
  headerList,
  marked,
  readJson,
  teamRules,
  writeJson,
  type Json,
} from './json-file';
import { jsonRules } from './json-rules';
import { messages } from './messages';
import type { StaticConfig, Upload } from './upload';

const MAX_RULES = 2048;
/** As in `/:path*`, `/(.*)` and `/((?!api/).*)`. */
const CATCH_ALL = /^\/?(?::\w+[*+]|(?::\w+)?\((?:\(\?!.*\))?\.[*+]\)[?*]?)$/;

/** `vercel.json`. The team's rules have the last word on headers, and the first on rewrites. */
export function vercelFile(upload: Upload): StaticConfig {
  const { config } = upload;
  const json = readJson(config);
  const [headers, rewrites, redirects, routes] = ['headers', 'rewrites', 'redirects', 'routes'].map(
    (list) => teamRules(json, list, config),
  );
  const rules = jsonRules(upload);
  const { fallback, warnings } = rules;

  // What is needed most takes its room first. Vercel makes every other file revalidate by itself.
  let room = MAX_RULES - [headers!, rewrites!, redirects!, routes!].flat().length;
  const leftOut: string[] = [];
  const fitting = <T extends { name: string }>(wanted: T[]): T[] => {
    const kept = wanted.slice(0, Math.max(room, 0));
    leftOut.push(...wanted.slice(kept.length).map(({ name }) => name));
    room -= kept.length;
    return kept;
  };
  const last = fitting(fallback ? [fallback] : []);
  const documents = fitting(rules.rewrites);
  const files = fitting(rules.hashedFiles);
  // Else a folder's page is also shown without its slash, where its relative links break.
  const folders = fitting(json.trailingSlash === undefined ? rules.folders : []);
  const pages = fitting(rules.pages.filter((page) => page.headers.Link).reverse()).reverse();
  if (leftOut.length > 0) warnings.push(messages.noRoom('Vercel', MAX_RULES, leftOut));

  // A rewrite comes before a function that has a parameter in its path.
  const notApi = config.hasApiFolder ? '(?!api/)' : '';
  json.headers = [
    ...[...pages, ...files].map((rule) => ({
      source: `/(${marked(rule.pattern)})`,
      headers: headerList(rule.headers),
    })),
    ...headers!,
  ];
  json.rewrites = [
    ...rewrites!,
    ...[...documents, ...last].map(({ pattern, destination }) => ({
      source: `/(${marked(`${notApi}(?:${pattern})`)})`,
      destination: json.cleanUrls ? cleanUrl(destination) : destination,
    })),
  ];
  warnings.push(...catchAllWarnings(json.rewrites as Json[], CATCH_ALL, config));
  if (json.redirects || folders.length > 0) {
    json.redirects = [
      ...redirects!,
      ...folders.map(({ pattern }) => ({ source: `/(${marked(pattern)})`, destination: '/$1/' })),
    ];
  }
  return { text: writeJson(json, config), warnings };
}

function cleanUrl(path: string): string {
  return path.replace(/(\/index)?\.html$/, '') || '/';
}
