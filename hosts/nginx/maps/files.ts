// How a file is sent: the steps of server/files/. `$h2_sent` is empty for any other response.
import { fileHeaders, IMMUTABLE } from '../../../manifest/file-headers';
import { extensionOf, MEDIA_TYPES, UNKNOWN_TYPE } from '../../../manifest/media-types';
import { escapeText } from '../../../manifest/segment-pattern';
import { ENCODING_SUFFIXES } from '../../../manifest/types';
import { pathOf } from '../../../manifest/url-path';
import {
  extensionsByType,
  filesByTraits,
  legacyFiles,
  TEXT_EXTENSIONS,
  withCharset,
} from '../../web-server/files';
import { anyOf } from '../../web-server/patterns';
import type { NginxMap, Row } from '../map';
import type { Plan } from '../plan';
import { literal } from '../syntax';

const TEXT_ENDING = `\\.(?i:${TEXT_EXTENSIONS.join('|')})\\z`;

export function assetMaps(plan: Plan): NginxMap[] {
  const byTrait = (
    name: string,
    about: string,
    trait: string,
    value: string,
    otherwise = '',
  ): NginxMap => ({ name, about, key: '$h2_traits', rows: [[trait, value]], otherwise });
  return [
    {
      name: 'asset',
      about: 'What the build says of each file.',
      key: '$h2_file',
      rows: filesByTraits(plan.site, plan).map(([names, traits]) => [`^${names}\\z`, traits]),
    },
    byTrait('cache', 'A hashed file is kept for a year.', 'hashed', IMMUTABLE),
    byTrait('expires', 'Any other is not used without asking.', 'hashed', 'off', 'epoch'),
    byTrait('cors', 'A CDN that pulls from here passes this on.', 'cdn', '*'),
    byTrait('charset', 'Text is UTF-8, unless the build says otherwise.', 'legacy', 'off', 'utf-8'),
    {
      name: 'match',
      about: 'The later versions that a file can be a dictionary for.',
      key: '$h2_traits>$h2_sent',
      rows: matchRows(plan),
    },
    {
      name: 'vary',
      about: 'What the choice of an encoding depends on.',
      key: '$h2_traits>$h2_sent',
      rows: [
        ['^[^>]*dcz', 'Accept-Encoding, Available-Dictionary'],
        [`^[^>]*copies|${TEXT_ENDING}`, 'Accept-Encoding'],
      ],
    },
    typeMap(plan),
    {
      name: 'failure',
      about: 'No cache keeps our errors. What an error_page makes of one is left alone.',
      key: '$status',
      rows: [['^4', '$h2_error']],
    },
  ];
}

/** Most names end in a hash and an extension, and need no row of their own. */
function matchRows({ site }: Plan): Row[] {
  const usual = '([\\w./-]*\\.)[\\da-f]+((?:\\.chunk)?\\.\\w+)';
  const [before, after] = [`match="${pathOf(site.publicPath)}`, '"'];
  const others = Object.keys(site.manifest.assets).flatMap((name): Row[] => {
    const match = fileHeaders(site, name)['use-as-dictionary'];
    const [, stem, ending] = new RegExp(`^${usual}$`).exec(name) ?? [];
    if (!match || match === `${before}${stem}*${ending}${after}`) return [];
    return [[`^[^>]*>${escapeText(name)}\\z`, literal(match)]];
  });
  return [...others, [`^[^>]*dict[^>]*>${usual}\\z`, `${literal(before)}$1*$2${literal(after)}`]];
}

/** Without maps, the location lists every type instead, and this is needed for copies alone. */
function typeMap({ site, hasMaps, precompressed }: Plan): NginxMap {
  const extensions = hasMaps ? MEDIA_TYPES.keys() : [...precompressed].map(extensionOf);
  return {
    name: 'type',
    about: 'The media type, where "types" has none. No filter takes a compressed copy for text.',
    key: '$h2_way>$h2_sent',
    rows: [
      [`(?s)^\\w*>\\z|^plain\\w*>${hasMaps ? `.*${TEXT_ENDING}` : ''}`, ''],
      ...legacyFiles(site).map(([names, type]): Row => [`^\\w+>${names}\\z`, type]),
      ...extensionsByType(extensions).map(([type, names]): Row => [
        `(?i)\\.${anyOf(names)}\\z`,
        withCharset(type),
      ]),
    ],
    otherwise: UNKNOWN_TYPE,
  };
}

export function encodingMaps({ site, precompressed }: Plan): NginxMap[] {
  const accepts = (encoding: string): string =>
    `(?:[^>]*,)? *${encoding} *(?!; *q=0(?:\\.0*)? *[,>])[;,>]`;
  const deltas = [...precompressed].flatMap((name) =>
    (site.asset(name)!.deltas ?? []).map(({ file, dictionary }): Row => [
      `^${escapeText(`:${dictionary}:`)}>${escapeText(name)}\\z`,
      literal(file),
    ]),
  );
  return [
    {
      name: 'way',
      about: 'A range or an error page is of the plain file.',
      key: '$status>$http_range>$h2_traits',
      rows: [
        ['^[0-2]\\d+>>.*copies', 'compressed'],
        ['^\\d+>[^>]', 'plain_range'],
      ],
      otherwise: 'plain',
    },
    {
      name: 'offer',
      about: "The client's dictionary. RFC 9842 allows no delta for a page that may not read it.",
      key: '$http_sec_fetch_site>$http_sec_fetch_mode>$h2_cors>$http_origin',
      rows: [
        [
          '^(?:same-origin)?>|^[^>]*>(?:(?:navigate|same-origin)?>|cors>\\*>.)',
          '$http_available_dictionary',
        ],
      ],
    },
    {
      name: 'delta',
      about: 'The deltas, by dictionary and file.',
      key: '$h2_offer>$h2_sent',
      rows: [['^>', ''], ...deltas],
    },
    {
      name: 'best',
      about: 'The best encoding that the client takes. gzip is left to gzip_static.',
      key: `$h2_way $h2_traits>$http_accept_encoding>${deltas.length > 0 ? '$h2_delta' : ''}`,
      rows: [
        ['^plain', ''],
        deltas.length > 0 && [`(?i)^[^>]*>(?=${accepts('dcz')})[^>]*>.`, 'dcz'],
        [`(?i)^[^>]* br[^>]*>${accepts('br')}`, 'br'],
      ],
    },
    {
      name: 'copy',
      about: 'The file in that encoding.',
      key: '$h2_best',
      rows: [
        ['br', `\${h2_sent}${ENCODING_SUFFIXES.br}`],
        deltas.length > 0 && ['dcz', '$h2_delta'],
      ],
    },
  ];
}
