// The steps of server/responder.ts, as rules of mod_rewrite that keep their state in variables.
import { escapeText } from '../../manifest/segment-pattern';
import { ENCODING_SUFFIXES } from '../../manifest/types';
import type { Plan } from '../web-server/plan';
import { filesByTraits, legacyFiles, misplacedFiles, namesWhere } from '../web-server/files';
import { section, type Lines } from '../web-server/lines';
import { FALLBACK, idsByDocument, MAX_DATA_PATH, pageChoices } from '../web-server/pages';
import {
  anyOfMany,
  FILE_ENDING,
  HIDDEN,
  KEEPS_ESCAPES,
  LOCAL_PATH,
  privatePaths,
  PURPOSES,
  within,
} from '../web-server/patterns';
import {
  env,
  firstOf,
  rewriteText,
  rule,
  settingName,
  unless,
  type Condition,
  type Rule,
} from './syntax';

/** Captures the URL as the client wrote it. */
export const RAW_URL: Condition = ['%{THE_REQUEST}', '^\\S+\\s(?:\\w+://[^/]*)?((/[^?\\s]*)\\S*)'];

const NOT_FOUND: Rule = { set: { error: '1' }, flags: ['R=404'] };
const NO_COMPRESSION = ['E=no-gzip', 'E=no-brotli'];
const IS_OTHER_METHOD: Condition = ['%{REQUEST_METHOD}', '!^(?:GET|HEAD)$'];
const WANTS_PAGE: Condition = [env('for'), '^(?:navigation|page)'];
const exists = (variable: string): Condition => [`%{DOCUMENT_ROOT}/${env(variable)}`, '-f'];

export function rewriteRules(plan: Plan): Lines {
  return [
    '',
    'RewriteEngine on',
    plan.proxies.map(({ path }) => rule({ path: `^${within(path)}`, flags: ['L'] })),
    rule({ when: [RAW_URL], set: { url: '%1' } }),
    plan.app ? listedFile(plan) : pageOrFile(plan),
    send(plan),
  ];
}

function pageOrFile(plan: Plan): Lines {
  return [
    rule({ when: [IS_OTHER_METHOD], set: { error: '1', allow: '1' }, flags: ['R=405'] }),
    rule({ path: HIDDEN, ...NOT_FOUND }),
    findName(plan),
    rule({ when: [exists('name')], set: { file: env('name') } }),
    unless([[env('file'), '.(?<!\\.html|\\.htm)$']], findPage(plan), findDocument(plan)),
  ];
}

function listedFile(plan: Plan): Lines {
  const { site } = plan;
  const listed = anyOfMany(namesWhere(site, (name) => site.isResource(name)));
  return [
    rule({ when: [IS_OTHER_METHOD], flags: ['L'] }),
    rule({ path: HIDDEN, flags: ['L'] }),
    findName(plan),
    listed.map((names) =>
      rule({ when: [[env('name'), `^${names}$`], exists('name')], set: { file: env('name') } }),
    ),
    unless(
      [[env('file'), '.']],
      findPage(plan),
      rule({ when: [WANTS_PAGE], set: { hinted: env('page') } }),
      fillData(plan),
      section('The rest is for the app.', rule({ flags: ['L'] })),
    ),
  ];
}

function findName({ site, forbiddenLinks }: Plan): Lines {
  return section(
    'The file that the URL names, and the index if it names a folder.',
    privatePaths(site).map((path) => rule({ path, ...NOT_FOUND })),
    firstOf([
      ...[...site.shadowedFiles].map(([path, name]) =>
        settingName('name', name, { path: `^${escapeText(path)}$` }),
      ),
      ...site.mounts.flatMap((mount): Rule[] => [
        { path: `^${escapeText(mount.slice(0, -1))}/?$`, set: { index: 'index.html' } },
        { path: `^${escapeText(mount)}((.+?)/?)$`, set: { name: '$1', index: '$2/index.html' } },
      ]),
    ]),
    anyOfMany(forbiddenLinks).map((names) =>
      rule({
        when: [[`${env('name')}>${env('index')}`, `(?i)(?:^|>)${names}(?:[/>]|$)`]],
        set: { name: '', index: '' },
      }),
    ),
  );
}

function findPage({ site, table }: Plan): Lines {
  const headers = '%{HTTP:Sec-Fetch-Dest}>%{HTTP:Sec-Fetch-Mode}>%{HTTP:Accept}';
  const ids = { route: '%1', none: '', fallback: FALLBACK };
  return [
    section(
      'What the request is for.',
      // Else mod_rewrite would add these three headers to Vary.
      firstOf(
        PURPOSES.map(([pattern, purpose]) => ({
          when: [[headers, `${pattern} [NV]`]],
          set: { for: purpose },
        })),
      ),
      rule({ when: [[env('for'), '^$']], set: { for: 'data' } }),
    ),
    section(
      'The routes, in the order of the router. "%2F" stays within its segment.',
      rule({ path: '(.*)', set: { path: '$1' } }),
      rule({ when: [[env('url'), `^${KEEPS_ESCAPES}`]], set: { path: '%1' } }),
      firstOf(
        table.rules.map(({ pattern, id }) => ({
          when: [[env('path'), `(?i)${pattern}`]],
          set: { route: id },
        })),
      ),
    ),
    section(
      'A URL that ends like a file is a page for anyone (a), a navigation (n) or nobody (x).',
      firstOf(
        pageChoices(site, table).map(([pattern, choice]) => ({
          when: [[`${env('route')}>${env('for')}>%{REQUEST_URI}`, pattern]],
          set: { page: ids[choice] },
        })),
      ),
    ),
  ];
}

function findDocument(plan: Plan): Lines {
  const { site, table, isSecure } = plan;
  const noFile: Condition = [env('file'), '^$'];
  const hasRoute: Condition = [env('page'), '\\d'];
  const same = (a: string, b: string): Condition => [`${env(a)}>${env(b)}`, '^(.+)>\\1$'];
  const redirect = (when: Condition[], path: string): string[] =>
    rule({ when, target: `${env('scheme')}://%{HTTP_HOST}${path}`, flags: ['R=301', 'NE', 'L'] });

  return [
    section(
      "Each page's document.",
      firstOf(
        idsByDocument(table).flatMap(([document, ids]) =>
          anyOfMany(ids).map((pattern) =>
            settingName('doc', document, { when: [[env('page'), `^${pattern}$`]] }),
          ),
        ),
      ),
    ),
    section(
      "The file itself; else the route's document; else a folder's index; else the fallback.",
      firstOf([
        { when: [hasRoute, same('file', 'doc')], set: { shown: env('page') } },
        {
          path: `!${FILE_ENDING}`,
          when: [noFile, [env('page'), '!\\d'], [env('for'), '!^subresource'], exists('index')],
          set: { file: env('index') },
        },
        { when: [noFile, exists('doc')], set: { file: env('doc'), shown: env('page') } },
      ]),
      rule({ when: [WANTS_PAGE], set: { hinted: env('shown') } }),
      fillData(plan),
    ),
    section(
      "A folder's page gains its slash, and a deep link's page finds its files.",
      rule({ set: { scheme: isSecure ? 'https' : 'http' } }),
      !isSecure &&
        rule({ when: [['%{HTTP:X-Forwarded-Proto}', '^https [NC,NV]']], set: { scheme: 'https' } }),
      redirect(
        [['%{REQUEST_URI}', '!/$'], same('file', 'index'), [env('url'), `^${LOCAL_PATH}`]],
        '/%1/',
      ),
      misplacedFiles(site).map(({ names, folder, url }) =>
        redirect(
          [noFile, [env('for'), '!^navigation'], [env('name'), `/(${names})$`]],
          url ? rewriteText(url) : `${rewriteText(folder!)}%1`,
        ),
      ),
      rule({ when: [noFile], ...NOT_FOUND }),
    ),
  ];
}

/** A parameter is taken only if the URL has it safely encoded. */
function fillData({ table }: Plan): Lines {
  return table.pages.map(({ id, filledData }) => {
    if (!filledData) return undefined;
    const captures = filledData.links.filter((part) => typeof part === 'number');
    return rule({
      when: [
        [
          `${env('hinted')}>${env('url')}`,
          `^${id}>(?![^?]{${MAX_DATA_PATH}})${filledData.pattern}`,
        ],
      ],
      set: Object.fromEntries(captures.map((capture) => [`value${capture}`, `%${capture}`])),
    });
  });
}

function send(plan: Plan): Lines {
  const { site, precompressed } = plan;
  const file = `%{DOCUMENT_ROOT}/${env('file')}`;
  // Apache knows a file's size but not its date, so this much of an edit can be seen.
  const sizeOf = (name: string): number | undefined => site.asset(name)!.size;
  const intact = [
    ...anyOfMany([...precompressed].filter(sizeOf).map((name) => `${sizeOf(name)}-${name}`)),
    ...anyOfMany([...precompressed].filter((name) => !sizeOf(name))).map(
      (names) => `\\d+-${names}`,
    ),
  ];

  return [
    section(
      'What the build says of the file.',
      firstOf(
        filesByTraits(site, plan).map(([names, traits]) => ({
          when: [[env('file'), `^${names}$`]],
          set: Object.fromEntries(traits.split(' ').map((trait) => [trait, '1'])),
        })),
      ),
      legacyFiles(site).map(([names, type]) =>
        rule({ when: [[env('file'), `^${names}$`]], flags: [`T=${type}`] }),
      ),
    ),
    section(
      'The best copy that the client takes, if the file still has its size. A range is of the plain file.',
      rule({ when: [['expr', `"filesize('${file}') =~ /(.*)/"`]], set: { size: '%1' } }),
      intact.map((files) =>
        rule({ when: [[`${env('size')}-${env('file')}`, `^${files}$`]], set: { intact: '1' } }),
      ),
      unless(
        [[`${env('intact')}>%{HTTP:Range}`, '!^1>$ [NV]']],
        firstOf(
          Object.entries(ENCODING_SUFFIXES).map(([encoding, suffix]) => ({
            when: [
              [
                '%{HTTP:Accept-Encoding}',
                `(?:^|,)\\s*${encoding}\\s*(?!;\\s*q=0(?:\\.0*)?\\s*(?:,|$))(?:[;,]|$) [NC,NV]`,
              ],
              [file + suffix, '-f'],
            ],
            set: { coding: encoding, suffix },
            flags: NO_COMPRESSION,
          })),
        ),
      ),
      rule({ when: [['%{HTTP:Range}', '. [NV]']], flags: NO_COMPRESSION }),
      rule({ target: file + env('suffix'), flags: ['L'] }),
    ),
  ];
}
