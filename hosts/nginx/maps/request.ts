// What a request asks for: the steps of server/responder.ts.
import { escapeText } from '../../../manifest/segment-pattern';
import { misplacedFiles } from '../../web-server/files';
import { FALLBACK, idsByDocument, pageChoices } from '../../web-server/pages';
import {
  anyOfMany,
  FILE_ENDING,
  HIDDEN,
  KEEPS_ESCAPES,
  LOCAL_PATH,
  privatePaths,
  PURPOSES,
} from '../../web-server/patterns';
import type { NginxMap, Row } from '../map';
import type { Plan } from '../plan';
import { literal } from '../syntax';

/** Stands for the name of a file that is never sent. */
export const REFUSED = '.';

export function nameMap({ site, app }: Plan): NginxMap {
  return {
    name: 'name',
    about: `The file that a URL names, or "${REFUSED}" for one that is never sent.`,
    key: '$uri',
    rows: [
      [HIDDEN, app ? '' : REFUSED],
      ...privatePaths(site).map((pattern): Row => [pattern, REFUSED]),
      ...[...site.shadowedFiles].map(([path, name]): Row => [
        `^${escapeText(path)}\\z`,
        literal(name),
      ]),
      ...site.mounts.map(escapeText).flatMap((mount): Row[] => [
        [`(?s)^${mount}(.*/|)\\z`, '$1index.html'],
        [`(?s)^${mount}(.+)`, '$1'],
      ]),
    ],
  };
}

export function routeMaps({ site, table }: Plan): NginxMap[] {
  const ids = { route: '$1', none: '', fallback: FALLBACK };
  return [
    {
      name: 'for',
      about: 'What the request is for.',
      key: '$http_sec_fetch_dest>$http_sec_fetch_mode>$http_accept',
      rows: PURPOSES,
      otherwise: 'data',
    },
    {
      name: 'path',
      about: 'The path to find a route for. "%2F" stays within its segment.',
      key: '$request_uri',
      rows: [[`^${KEEPS_ESCAPES}`, '$1']],
      otherwise: '$uri',
    },
    {
      name: 'route',
      about: 'The routes, in the order of the router. Each gives a page.',
      key: '$h2_path',
      rows: table.rules.map(({ pattern, id }) => [`(?i)${pattern}`, id]),
    },
    {
      name: 'pick',
      about: `A URL that ends like a file is a page for anyone (a), a navigation (n) or nobody (x).\nThe page "${FALLBACK}" is the fallback.`,
      key: '$h2_route>$h2_for>$uri',
      rows: [
        [HIDDEN, ''],
        ...pageChoices(site, table).map(([pattern, choice]): Row => [pattern, ids[choice]]),
      ],
    },
  ];
}

/** For a site with no app behind it, whose pages are files. */
export function documentMaps({ site, table }: Plan): NginxMap[] {
  const inRoot = '^(.+)>\\1[/\\x5c]';
  return [
    {
      name: 'kind',
      about: 'What was found. A link must lead to a public file within the root.',
      key: '$h2_real>$h2_file',
      rows: [
        [`^>\\${REFUSED}\\z`, 'refused'],
        ['^>', ''],
        ...anyOfMany(site.privateFiles).map((names): Row => [
          `${inRoot}(?:\\.\\.[^/]+/)*(?i:${names})>`,
          '',
        ]),
        [`(?s)${inRoot}.*\\.html?\\z`, 'html'],
        [`(?s)${inRoot}`, 'file'],
      ],
    },
    {
      name: 'shown',
      about: 'A file needs no route.',
      key: '$h2_found',
      rows: [['^(?:file|refused)', '']],
      otherwise: '$h2_pick',
    },
    {
      name: 'doc',
      about: "Each page's document.",
      key: '$h2_page',
      rows: idsByDocument(table).flatMap(([document, ids]) =>
        anyOfMany(ids).map((pattern): Row => [`^${pattern}\\z`, literal(document)]),
      ),
    },
    {
      name: 'answer',
      about:
        "The file itself; else the route's document; else a folder's index; else the fallback.",
      key: '$h2_found>$h2_page>$h2_for>$uri',
      rows: [
        ['(?s)^(?:file|html)>.*[^/]\\z', '$h2_file'],
        ['^\\w*>\\w\\d', '$h2_doc'],
        ['^html>\\w*>(?!subresource)', '$h2_file'],
      ],
      otherwise: '$h2_doc',
    },
  ];
}

export function redirectMaps({ site }: Plan): NginxMap[] {
  const misplaced = misplacedFiles(site);
  return [
    {
      name: 'index',
      about: 'The index of the folder that a URL names without its slash.',
      key: '$uri',
      rows: [
        [`/\\z|${FILE_ENDING}`, ''],
        ...site.mounts.flatMap((mount): (Row | false)[] => [
          mount !== '/' && [`^${escapeText(mount.slice(0, -1))}\\z`, 'index.html'],
          [`(?s)^${escapeText(mount)}(.+)`, '$1/index.html'],
        ]),
      ],
    },
    {
      name: 'folder',
      about: 'The same, if it is what the URL would show.',
      key: '$h2_page>$h2_for>$h2_index>$h2_doc',
      rows: [[`(?s)^${FALLBACK}?>(?!subresource)|^\\w+>\\w+>(.+)>\\1\\z`, '$h2_index']],
    },
    {
      name: 'moved',
      about:
        "A file that is elsewhere: that index, or what a deep link's page seeks in its own folder.",
      key: '$h2_found>$h2_page>$h2_for>$h2_file',
      rows: [
        ['^\\w', ''],
        ...misplaced.map(({ names }): Row => [`(?s)^>>(?!navigation)\\w+>.*?/(${names})\\z`, '$1']),
      ],
      otherwise: '$h2_folder',
    },
    {
      name: 'slash',
      about: 'The URL with a slash at its end.',
      key: '$request_uri',
      rows: [[`^${LOCAL_PATH}`, '/$1/']],
      otherwise: '/',
    },
    {
      name: 'target',
      about: 'Where that file is.',
      key: '$h2_moved',
      rows: misplaced.map(({ names, folder, url }) => [
        `^(${names})\\z`,
        url ? literal(url) : `${literal(folder!)}$1`,
      ]),
      otherwise: '$h2_slash',
    },
  ];
}

export function proxyMaps(): NginxMap[] {
  return [
    {
      name: 'scheme',
      about: "The visitor's scheme, which a balancer that ends TLS passes on.",
      key: '$scheme>$http_x_forwarded_proto>$http_forwarded',
      rows: [['(?i)^http>(?:https\\b|>[^,]*proto=\\x22?https)', 'https']],
      otherwise: '$scheme',
    },
    {
      name: 'host',
      about: 'The host with its port, as the visitor wrote it.',
      key: '$http_host',
      rows: [['.', '$http_host']],
      otherwise: '$host',
    },
    {
      name: 'upgrade',
      about: 'For WebSockets.',
      key: '$http_upgrade',
      rows: [['.', 'upgrade']],
    },
  ];
}
