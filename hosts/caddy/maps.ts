// What the build says, as placeholders. The variables in their keys are set in steps.ts.
import { IMMUTABLE, REVALIDATE } from '../../manifest/file-headers';
import { linkHeader } from '../../manifest/hints';
import { MEDIA_TYPES, UNKNOWN_TYPE } from '../../manifest/media-types';
import { escapeText } from '../../manifest/segment-pattern';
import {
  extensionsByType,
  filesByTraits,
  legacyFiles,
  misplacedFiles,
  withCharset,
} from '../web-server/files';
import type { Lines } from '../web-server/lines';
import { FALLBACK, idsByDocument, MAX_DATA_PATH, pageChoices } from '../web-server/pages';
import {
  anyOf,
  anyOfMany,
  FILE_ENDING,
  KEEPS_ESCAPES,
  LOCAL_PATH,
  PURPOSES,
} from '../web-server/patterns';
import type { Plan } from '../web-server/plan';
import { literal, map, UNWRITABLE, type Row } from './syntax';

/** Stands for a file where there is none. No hidden file is sent. */
export const NO_FILE = '/.none';

export function maps(plan: Plan): Lines {
  return [
    nameMaps(plan),
    pageMaps(plan),
    !plan.app && documentMaps(plan),
    hintMaps(plan),
    fileMaps(plan),
  ];
}

function nameMaps({ site, forbiddenLinks, app }: Plan): Lines {
  const mounts = site.mounts.map((mount) => escapeText(mount.slice(0, -1)));
  const forbidden = (names: string[]): Row[] =>
    anyOfMany(names).map((pattern) => [`^${anyOf(site.mounts)}(?i:${pattern})(?:/|\\z)`, NO_FILE]);
  const shadowed = [...site.shadowedFiles].filter(([, name]) => !UNWRITABLE.test(name));
  const folders = forbiddenLinks.map((name) => name.replace(/\/index\.html$/, ''));
  return [
    map(
      'The file that the URL names.',
      '{vars.h2_clean}',
      'name',
      [
        ['/\\z', NO_FILE],
        ...forbidden(forbiddenLinks),
        ...shadowed.map(([path, name]): Row => [`^${escapeText(path)}\\z`, `/${literal(name)}`]),
        ...mounts.map((mount): Row => [`(?s)^${mount}(/.+)`, '${1}']),
      ],
      NO_FILE,
    ),
    !app &&
      map(
        'The index, if it names a folder.',
        '{vars.h2_clean}',
        'index',
        [
          [FILE_ENDING, NO_FILE],
          ...forbidden(folders),
          ...mounts.map((mount): Row => [`(?s)^${mount}(|/.*?)/?\\z`, '${1}/index.html']),
        ],
        NO_FILE,
      ),
  ];
}

function pageMaps({ site, table }: Plan): Lines {
  const ids = { route: '${1}', none: '', fallback: FALLBACK };
  return [
    map(
      'What the request is for.',
      '{header.Sec-Fetch-Dest}>{header.Sec-Fetch-Mode}>{header.Accept}',
      'for',
      PURPOSES,
      'data',
    ),
    map(
      'The path to find a route for. "%2F" stays within its segment.',
      '{uri}?>{vars.h2_clean}',
      'path',
      [
        [`^${KEEPS_ESCAPES}`, '${1}'],
        ['(?s)\\?>(/.*)', '${1}'],
      ],
    ),
    map(
      'The routes, in the order of the router. Each gives a page.',
      '{h2_path}',
      'route',
      table.rules.map(({ pattern, id }) => [`(?i)${pattern}`, id]),
    ),
    map(
      'A URL that ends like a file is a page for anyone (a), a navigation (n) or nobody (x).',
      '{h2_route}>{h2_for}>{vars.h2_clean}',
      'page',
      pageChoices(site, table).map(([pattern, choice]) => [pattern, ids[choice]]),
    ),
  ];
}

function documentMaps({ site, table }: Plan): Lines {
  return [
    map(
      "Each page's document.",
      '{vars.h2_page}',
      'doc',
      idsByDocument(table).flatMap(([document, ids]) =>
        anyOfMany(ids).map((pattern): Row => [`^${pattern}\\z`, `/${literal(document)}`]),
      ),
      NO_FILE,
    ),
    map('The URL with a slash at its end.', '{uri}', 'slash', [[`^${LOCAL_PATH}`, '/${1}/']], '/'),
    map('Its query.', '{uri}', 'query', [['\\?.*', '${0}']]),
    map(
      "Where a file is that a deep link's page seeks in its own folder.",
      '{h2_for}>{h2_name}',
      'moved',
      [
        ['^navigation', ''],
        ...misplacedFiles(site).map(({ names, folder, url }): Row => [
          `(?s)>/.*?/(${names})\\z`,
          url ? literal(url) : `${literal(folder!)}\${1}`,
        ]),
      ],
    ),
  ];
}

function hintMaps({ table }: Plan): Lines {
  const filled = table.pages.flatMap(({ id, filledData }): Row[] => {
    const parts = filledData?.links.map((it) =>
      typeof it === 'string' ? literal(it) : `\${${it}}`,
    );
    return parts ? [[`^${id}>${filledData!.pattern}`, parts.join('')]] : [];
  });
  return [
    map(
      "Each page's origins and files.",
      '{vars.h2_hinted}',
      'link',
      table.pages.flatMap(({ id, hints }): Row[] =>
        hints.length > 0 ? [[`^${id}\\z`, literal(linkHeader(hints))]] : [],
      ),
    ),
    map('The URL, unless it would swell a header.', '{uri}', 'short', [
      [`^[^?]{${MAX_DATA_PATH}}`, ''],
      ['.*', '${0}'],
    ]),
    map(
      "Each page's data. A parameter is taken only if the URL has it safely encoded.",
      '{vars.h2_hinted}>{h2_short}',
      'data',
      [
        ...filled,
        ...table.pages.flatMap(({ id, data }): Row[] =>
          data.length > 0 ? [[`^${id}>`, literal(data.join(', '))]] : [],
        ),
      ],
    ),
  ];
}

function fileMaps(plan: Plan): Lines {
  const { site } = plan;
  return [
    map(
      'What the build says of each file.',
      '{vars.h2_file}',
      'traits',
      filesByTraits(site, plan).map(([names, traits]) => [`^/${names}\\z`, traits]),
    ),
    map(
      'A hashed file is kept for a year.',
      '{vars.h2_traits}',
      'cache',
      [['hashed', IMMUTABLE]],
      REVALIDATE,
    ),
    map(
      'The same media types as from Node.',
      '{vars.h2_file}',
      'type',
      [
        ...legacyFiles(site).map(([names, type]): Row => [`^/${names}\\z`, type]),
        ...extensionsByType(MEDIA_TYPES.keys()).map(([type, names]): Row => [
          `\\.(?i:${anyOf(names)})\\z`,
          withCharset(type),
        ]),
      ],
      UNKNOWN_TYPE,
    ),
  ];
}
