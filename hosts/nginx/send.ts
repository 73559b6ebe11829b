import { encodingsOf, fileHeaders, REVALIDATE } from '../../manifest/file-headers';
import { extensionOf, mediaTypeOf, UNKNOWN_TYPE } from '../../manifest/media-types';
import { FILE_EXTENSIONS } from '../../manifest/navigation';
import type { Site } from '../../manifest/site';
import { ENCODING_SUFFIXES, type Asset } from '../../manifest/types';
import { pushDirectives } from './hints';
import { SEND_LOCATION, type Plan } from './plan';
import { block, flatten, isOneOf, section, setText, value, when, type Lines } from './syntax';

const ENCODED_LOCATION = '/.h2split/encoded';

const VARIABLES_BY_HEADER: Record<string, string> = {
  'cache-control': '$h2split_cache',
  vary: '$h2split_vary',
  'use-as-dictionary': '$h2split_match',
  'access-control-allow-origin': '$h2split_cors',
};

export function rootDirectives({ root }: Plan): Lines {
  return [`root ${value(root)};`, 'disable_symlinks on from=$document_root;'];
}

/** The locations that send `$h2split_file`: the steps of server/files/. */
export function sendLocations(plan: Plan): Lines {
  const shared = ['internal;', rootDirectives(plan), 'expires off;', 'max_ranges 1;'];
  const pushes = !plan.proxy && pushDirectives(plan);
  return [
    '',
    block(
      `location = ${SEND_LOCATION}`,
      shared,
      mediaTypes(plan.site),
      pushes,
      '',
      `set $h2split_error ""; set $h2split_cache ${REVALIDATE};`,
      'set $h2split_copies ""; set $h2split_mime ""; set $h2split_charset utf-8;',
      section('What the manifest says of the file.', assetRules(plan.site)),
      chooseEncoding(plan.site),
      'rewrite ^ /$h2split_file break;',
    ),
    section(
      'A compressed copy. Its type is hidden from NGINX, so that no filter compresses it again.',
      block(
        `location = ${ENCODED_LOCATION}`,
        shared,
        'types {}',
        'default_type "";',
        'gzip off;',
        pushes,
        'set $h2split_type $h2split_mime;',
        'rewrite ^ /$h2split_copy break;',
      ),
    ),
  ];
}

/** NGINX's own table may be absent, or lack `.mjs`. */
function mediaTypes({ manifest }: Site): Lines {
  const extensions = new Set([
    'html',
    'htm',
    ...FILE_EXTENSIONS,
    ...Object.keys(manifest.assets).map(extensionOf),
  ]);
  const extensionsByType = new Map<string, string[]>();
  for (const extension of extensions) {
    const type = mediaTypeOf(extension);
    if (type) extensionsByType.set(type, [...(extensionsByType.get(type) ?? []), extension]);
  }
  const textTypes = [...extensionsByType.keys()].filter((type) => /^text\/(?!html$)/.test(type));
  return [
    block(
      'types',
      [...extensionsByType].map(([type, names]) => `${type} ${names.join(' ')};`),
    ),
    `default_type ${UNKNOWN_TYPE};`,
    // A variable can name only a charset that some other directive has named.
    'source_charset utf-8;',
    'charset $h2split_charset;',
    `charset_types ${textTypes.join(' ')};`,
  ];
}

/** Files that are alike share a rule. */
function assetRules(site: Site): Lines {
  const namesByRule = new Map<string, string[]>();
  for (const [name, asset] of Object.entries(site.manifest.assets)) {
    const rule = flatten(describe(site, name, asset)).join('\n');
    if (!namesByRule.has(rule)) namesByRule.set(rule, []);
    namesByRule.get(rule)!.push(name);
  }
  namesByRule.delete('');
  return [...namesByRule].map(([rule, names]) =>
    isOneOf('$h2split_file', names).map((isListed) => when(isListed, rule.split('\n'))),
  );
}

function describe(site: Site, name: string, asset: Asset): Lines {
  const headers = fileHeaders(site, name);
  const encodings = encodingsOf(asset);
  return [
    Object.entries(VARIABLES_BY_HEADER).map(
      ([header, variable]) =>
        ![undefined, REVALIDATE].includes(headers[header]) && setText(variable, headers[header]!),
    ),
    headers.vary !== undefined && setText('$h2split_mime', headers['content-type']!),
    Boolean(asset.legacyCharset) && setText('$h2split_charset', ''),
    encodings.length > 0 && setText('$h2split_copies', encodings.join(' ')),
  ];
}

function chooseEncoding(site: Site): Lines {
  const accepts = (encoding: string): string =>
    `(?:>|,) *${encoding} *(?!; *q=0(?:\\.0*)? *(?:,|\\z))(?:[;,]|\\z)`;
  const sendCopy = (encoding: string): Lines =>
    when(
      '-f "$document_root/$h2split_copy"',
      `set $h2split_coding ${encoding};`,
      `rewrite ^ ${ENCODED_LOCATION} last;`,
    );
  const deltas = Object.entries(site.manifest.assets).flatMap(([name, asset]) =>
    (asset.deltas ?? []).map(({ file, dictionary }) =>
      when(`$h2split_test = ${value(`:${dictionary}:>${name}`)}`, setText('$h2split_copy', file)),
    ),
  );

  return [
    section(
      'A range is of the plain file. Else the best copy that exists and that the client takes.',
      'set $h2split_takes "$h2split_copies>$http_accept_encoding"; set $h2split_copy "";',
      when('$http_range', 'set $h2split_takes "";'),
    ),
    deltas.length > 0 && [
      'set $h2split_test "$http_available_dictionary>$h2split_file";',
      deltas,
      when(`$h2split_takes !~* "${accepts('dcz')}"`, 'set $h2split_copy "";'),
      '# RFC 9842: no delta for a page that may not read the response.',
      'set $h2split_test "$http_sec_fetch_site>$http_sec_fetch_mode>$h2split_cors>$http_origin";',
      when(
        '$h2split_test !~ "^(?:same-origin)?>|^[^>]*>(?:(?:navigate|same-origin)?>|cors>\\*>.)"',
        'set $h2split_copy "";',
      ),
      sendCopy('dcz'),
    ],
    Object.entries(ENCODING_SUFFIXES).map(([encoding, suffix]) => [
      when(
        `$h2split_takes ~* "^[^>]*${encoding}.*${accepts(encoding)}"`,
        `set $h2split_copy "\${h2split_file}${suffix}";`,
      ),
      sendCopy(encoding),
    ]),
  ];
}
