import { dataTemplateProblem, preconnectProblem } from './route-data';
import { parseRoutePath, routeKey, routePathProblem } from './route-path';
import {
  findViolation,
  FLAG,
  formatPath,
  isPrintable,
  isString,
  oneOf,
  quote,
  STRING,
  wholeNumber,
  type Rule,
  type Violation,
} from './rules';
import { patternProblem } from './segment-pattern';
import {
  MANIFEST_VERSION,
  type Asset,
  type AssetKind,
  type Delta,
  type Manifest,
  type Page,
  type Part,
  type Route,
} from './types';

const KINDS: AssetKind[] = ['script', 'style', 'font', 'image', 'document', 'other'];

/** The first thing that is wrong with a manifest. Fields that it does not know are left alone. */
export function manifestProblem(data: Record<string, unknown>): string | undefined {
  const violation = findViolation(data, manifest);
  return violation ? describe(violation) : referenceProblem(data as unknown as Manifest);
}

function describe(violation: Violation): string {
  const where = formatPath(violation.path);
  if (violation.code !== 'invalid') return `${where} is ${violation.code}`;
  const { rule, value } = violation;
  const reason = rule.explain?.(value);
  if (reason) return `${where} is ${quote(value)}, but ${reason}`;
  return `${where} must be ${rule.expected}${isPrintable(value) ? `, not ${quote(value)}` : ''}`;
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

const required = (rule: Rule): Rule => ({ ...rule, required: true });
const optional = (rule: Rule): Rule => ({ ...rule, required: false });
const matching = (expected: string, pattern: RegExp): Rule =>
  required({ expected, accepts: (value) => isString(value) && pattern.test(value) });
const listOf = (items: Rule): Rule => required({ expected: 'a list', items });
const recordOf = (values: Rule): Rule => required({ expected: 'an object', values });
const fields = <T>(rules: Record<keyof T, Rule>): Rule =>
  required({ expected: 'an object', fields: rules, open: true });

const text = required(STRING);
const count = required(wholeNumber('a whole number', 0));
const digest = matching('a SHA-256 in base64', /^[A-Za-z0-9+/]{43}=$/);
const fileName = matching('a file name', /^[^\0]+$/);
const url = matching('a URL that starts with "/" or names a host', /^(\/|https?:\/\/)/i);

const delta = fields<Delta>({ file: fileName, dictionary: digest, size: count });

const asset = fields<Asset>({
  url,
  as: required(oneOf(...KINDS)),
  module: FLAG,
  blocking: FLAG,
  crossorigin: oneOf('anonymous', 'use-credentials'),
  integrity: optional(matching('hashes such as "sha384-…"', /^[\w+/=? -]+$/)),
  size: optional(count),
  legacyCharset: FLAG,
  encodings: optional(fields({ br: optional(count), gzip: optional(count) })),
  immutable: FLAG,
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

const textWithout = (problem: (text: string) => string | undefined): Rule =>
  required({
    expected: 'a string',
    accepts: (value) => isString(value) && !problem(value),
    explain: (value) => (isString(value) ? problem(value) : undefined),
  });

const routes = listOf(
  fields<Route>({
    path: textWithout(routePathProblem),
    patterns: optional(recordOf(textWithout(patternProblem))),
    ranks: optional(recordOf(count)),
    ...pageRules,
    data: optional(listOf(text)),
    preconnect: optional(listOf(textWithout(preconnectProblem))),
  }),
);

const partRules: Record<keyof Part, Rule> = {
  publicPath: optional(text),
  routes,
  hashRoutes: optional(routes),
  fallback: optional(fields(pageRules)),
  assets: recordOf(asset),
  private: optional(listOf(fileName)),
};

const manifest = fields<Manifest>({
  version: required({ ...oneOf(MANIFEST_VERSION), expected: `the number ${MANIFEST_VERSION}` }),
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
  const repeated = ({ path, patterns }: Route): string | undefined => {
    const key = routeKey(path, patterns);
    const twin = pathsByKey.get(key);
    pathsByKey.set(key, path);
    return twin && `the routes ${quote(twin)} and ${quote(path)} match the same URLs`;
  };

  return (
    firstOf(
      routes,
      (route) =>
        repeated(route) ??
        ranksProblem(route) ??
        unlisted(route, `the route ${quote(route.path)}`) ??
        dataProblem(route),
    ) ??
    (fallback && unlisted(fallback, 'the fallback'))
  );
}

function ranksProblem({ path, ranks }: Route): string | undefined {
  if (!ranks) return undefined;
  if (Object.keys(ranks).length === 0) return `the route ${quote(path)} has empty "ranks"`;
  const literalsOf = (text: string): string =>
    JSON.stringify(parseRoutePath(text).filter(({ kind }) => kind === 'literal')).toLowerCase();
  return firstOf(Object.keys(ranks), (form) => {
    const isForeign = literalsOf(form) !== literalsOf(path);
    const problem = routePathProblem(form) ?? (isForeign && "its text is not the route's");
    return problem ? `the route ${quote(path)} ranks ${quote(form)}, but ${problem}` : undefined;
  });
}

function dataProblem({ path, data = [] }: Route): string | undefined {
  return firstOf(data, (template) => {
    const problem = dataTemplateProblem(template, path);
    return problem && `the route ${quote(path)} has the data ${quote(template)}, but ${problem}`;
  });
}
