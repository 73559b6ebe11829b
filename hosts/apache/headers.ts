import { IMMUTABLE, REVALIDATE } from '../../manifest/file-headers';
import { linkHeader } from '../../manifest/hints';
import { MEDIA_TYPES, UNKNOWN_TYPE } from '../../manifest/media-types';
import { checkHeaders } from '../web-server/deployment';
import { extensionsByType, TEXT_TYPES, withCharset } from '../web-server/files';
import { section, type Lines } from '../web-server/lines';
import { blocksHints } from '../web-server/nonce-policy';
import type { HostPage } from '../web-server/pages';
import type { Plan } from '../web-server/plan';
import { container, headerText } from './syntax';

/** Apache reads the whole file for each digest. */
const MAX_DIGEST_BYTES = 1024 * 1024;

const whenSet = (variable: string, ...body: Lines[]): Lines =>
  container('If', `"-n reqenv('h2_${variable}')"`, body);

export function teamHeaders({ headers }: Plan): Lines {
  checkHeaders(headers, 'Apache', /\$\{|^expr=/);
  // The config's parser and mod_headers each take one level of backslashes.
  const text = (value: string): string =>
    headerText(value.replaceAll('\\', '\\'.repeat(4))).replaceAll('%', '%%');
  return headers.map(([name, value]) => `Header always set ${name} "${text(value)}"`);
}

export function fileDirectives({ trustsFiles }: Plan): Lines {
  const compress = (module: string, filter: string): Lines =>
    container('IfModule', module, `AddOutputFilterByType ${filter} ${TEXT_TYPES.join(' ')}`);
  return [
    section(
      'The headers of a file.',
      'Header always set Cache-Control no-store env=h2_error',
      'Header always set Allow "GET, HEAD" env=h2_allow',
      whenSet(
        'file',
        `Header set Cache-Control ${REVALIDATE}`,
        `Header set Cache-Control "${IMMUTABLE}" env=h2_hashed`,
        'Header merge Vary Accept-Encoding env=h2_copies',
        'Header set Access-Control-Allow-Origin * env=h2_cdn',
        `Header set Content-Type ${UNKNOWN_TYPE} "expr=-z %{CONTENT_TYPE}"`,
        'RemoveEncoding .br .gz',
        'MaxRanges 1',
        container(
          'IfModule',
          'mod_filter.c',
          compress('mod_brotli.c', 'BROTLI_COMPRESS'),
          compress('mod_deflate.c', 'DEFLATE'),
        ),
        '# Those two add their name to an ETag, and then do not know it again.',
        'RequestHeader edit* If-None-Match "-(br|gzip)\\"" "\\""',
        !trustsFiles && [
          '# A changed file can keep its size and date.',
          'RequestHeader unset If-Modified-Since',
          'FileETag None',
        ],
      ),
      !trustsFiles &&
        container(
          'If',
          `"-z reqenv('h2_hashed') && filesize(%{REQUEST_FILENAME}) -le ${MAX_DIGEST_BYTES}"`,
          'FileETag Digest',
        ),
    ),
    section(
      'The same media types as from Node.',
      extensionsByType(MEDIA_TYPES.keys()).map(
        ([type, extensions]) => `AddType "${withCharset(type)}" ${extensions.join(' ')}`,
      ),
      whenSet(
        'coding',
        'Header set Content-Encoding %{h2_coding}e',
        'RemoveType .br .gz',
        'RemoveLanguage .br',
      ),
    ),
  ];
}

export function hintDirectives({ site, table, isSecure }: Plan): Lines {
  return section(
    "Each page's hints. Under a policy that insists on a nonce, a browser blocks those of a 200.",
    table.pages.map((page) => {
      const hints = hintsOf(page, isSecure, blocksHints(site));
      return hints.length > 0 && container('If', `"reqenv('h2_hinted') == '${page.id}'"`, hints);
    }),
  );
}

function hintsOf(
  { hints, data, filledData }: HostPage,
  hasHttp2: boolean,
  blocking: string,
): string[] {
  const formatted = (text: string): string => headerText(text).replaceAll('%', '%%');
  const append = (value: string, condition: string): string =>
    `Header append Link "${value}" "expr=%{REQUEST_STATUS} =~ /^2|304/ && ${condition}"`;
  const filled = filledData?.links.map((it) =>
    typeof it === 'string' ? formatted(it) : `%{h2_value${it}}e`,
  );
  const link = linkHeader(hints);
  return [
    link && hasHttp2 && `H2EarlyHint Link "${headerText(link)}"`,
    link && append(formatted(link), `resp('Content-Security-Policy') !~ /${blocking}/i`),
    filled && append(filled.join(''), "-n reqenv('h2_value1')"),
    data.length > 0 && append(formatted(data.join(', ')), "-z reqenv('h2_value1')"),
  ].filter((line): line is string => Boolean(line));
}
