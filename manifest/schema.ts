import { routeKey, routePathProblem } from './route-path';
import {
  MANIFEST_VERSION,
  type Asset,
  type AssetKind,
  type Delta,
  type Manifest,
  type Page,
  type Part,
} from './types';

/** Says what is wrong with the value found at `where`, or nothing. */
type Rule = (value: unknown, where: string) => string | undefined;

const KINDS: AssetKind[] = ['script', 'style', 'font', 'image', 'document', 'other'];

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The first thing that is wrong with a manifest. Fields that it does not know are left alone. */
export function manifestProblem(data: Record<string, unknown>): string | undefined {
  return manifest(data, '') ?? referenceProblem(data as unknown as Manifest);
}

function firstOf<T>(
  items: Iterable<T>,
  check: (item: T) => string | undefined,
): string | undefined {
  for (const item of items) {
    const problem = check(item);
    if (problem) return problem;
  }
  return undefined;
}

const quote = (value: unknown): string => JSON.stringify(value).replace(/(?<=^.{80}).+/s, '…');

const must =
  (expected: string, test: (value: unknown) => boolean): Rule =>
  (value, where) => {
    if (test(value)) return undefined;
    if (value === undefined) return `${where} is missing`;
    const found = typeof value === 'object' && value !== null ? '' : `, not ${quote(value)}`;
    return `${where} must be ${expected}${found}`;
  };
const matching = (expected: string, pattern: RegExp): Rule =>
  must(expected, (value) => typeof value === 'string' && pattern.test(value));
const oneOf = (values: unknown[]): Rule =>
  must(`one of ${values.map(quote).join(', ')}`, (value) => values.includes(value));
const optional =
  (rule: Rule): Rule =>
  (value, where) =>
    value === undefined ? undefined : rule(value, where);
const listOf =
  (rule: Rule): Rule =>
  (value, where) =>
    Array.isArray(value)
      ? firstOf(value.entries(), ([index, item]) => rule(item, `${where}[${index}]`))
      : must('a list', Array.isArray)(value, where);
const recordOf =
  (rule: Rule): Rule =>
  (value, where) =>
    isObject(value)
      ? firstOf(Object.entries(value), ([name, item]) => rule(item, `${where}[${quote(name)}]`))
      : must('an object', isObject)(value, where);
const fields =
  <T>(rules: Record<keyof T, Rule>): Rule =>
  (value, where) =>
    isObject(value)
      ? firstOf(Object.entries<Rule>(rules), ([name, rule]) =>
          rule(value[name], where ? `${where}.${name}` : name),
        )
      : must('an object', isObject)(value, where);

const text = must('a string', (value) => typeof value === 'string');
const flag = optional(must('true or false', (value) => typeof value === 'boolean'));
const count = must('a whole number', (value) => Number.isInteger(value) && Number(value) >= 0);
const digest = matching('a SHA-256 in base64', /^[A-Za-z0-9+/]{43}=$/);
const fileName = matching('a file name', /^[^\0]+$/);
const url = matching('a URL that starts with "/" or names a host', /^(\/|https?:\/\/)/i);

const delta = fields<Delta>({ file: fileName, dictionary: digest, size: count });

const asset = fields<Asset>({
  url,
  as: oneOf(KINDS),
  module: flag,
  blocking: flag,
  crossorigin: optional(oneOf(['anonymous', 'use-credentials'])),
  integrity: optional(matching('hashes such as "sha384-…"', /^[\w+/=? -]+$/)),
  size: optional(count),
  legacyCharset: flag,
  encodings: optional(fields({ br: optional(count), gzip: optional(count) })),
  immutable: flag,
  sha256: optional(digest),
  successors: optional(text),
  deltas: optional(listOf(delta)),
  age: optional(count),
});

const pageRules: Record<keyof Page, Rule> = {
  document: optional(fileName),
  assets: listOf(text),
  initial: optional(listOf(text)),
  urls: optional(recordOf(url)),
};

const routePath: Rule = (value, where) => {
  if (typeof value !== 'string') return text(value, where);
  const problem = routePathProblem(value);
  return problem && `${where} is ${quote(value)}, but ${problem}`;
};

const routes = listOf(fields({ path: routePath, ...pageRules }));

const partRules: Record<keyof Part, Rule> = {
  publicPath: optional(text),
  routes,
  hashRoutes: optional(routes),
  fallback: optional(fields(pageRules)),
  assets: recordOf(asset),
  private: optional(listOf(fileName)),
};

const manifest = fields<Manifest>({
  version: must(`the number ${MANIFEST_VERSION}`, (value) => value === MANIFEST_VERSION),
  ...partRules,
  parts: optional(listOf(fields<Part>(partRules))),
});

function referenceProblem({ routes, fallback, assets }: Manifest): string | undefined {
  const unlisted = (page: Page, owner: string): string | undefined =>
    firstOf([...page.assets, ...(page.initial ?? [])], (name) =>
      Object.hasOwn(assets, name)
        ? undefined
        : `${owner} needs ${quote(name)}, which "assets" does not list`,
    );

  const pathsByKey = new Map<string, string>();
  const repeated = (path: string): string | undefined => {
    const key = routeKey(path);
    const twin = pathsByKey.get(key);
    pathsByKey.set(key, path);
    return twin && `the routes ${quote(twin)} and ${quote(path)} match the same URLs`;
  };

  return (
    firstOf(
      routes,
      (route) => repeated(route.path) ?? unlisted(route, `the route ${quote(route.path)}`),
    ) ??
    (fallback && unlisted(fallback, 'the fallback'))
  );
}
