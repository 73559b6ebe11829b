import { isAscii, isUtf8 } from 'node:buffer';
import { lookup } from 'mrmime';
import { readTags } from '../../manifest/html';
import { isCode, type OutputFile } from '../common/output-files';

/** Whether `charset=utf-8` in a header would change what the file means. */
export function hasLegacyCharset(file: OutputFile): boolean {
  if (!isCode(file) && !lookup(file.name)?.startsWith('text/')) return false;
  const content = file.content();
  if (!isUtf8(content)) return true;
  // Even a page of pure ASCII hands its charset on to its scripts, styles and forms.
  return file.kind === 'document' && isAscii(content) && declaresLegacyCharset(content.toString());
}

function declaresLegacyCharset(html: string): boolean {
  const declared = readTags(html)
    .filter(({ name }) => name === 'meta')
    .map(({ attributes: { charset, content = '', 'http-equiv': header } }) =>
      header ? /charset\s*=\s*["']?([\w-]+)/i.exec(content)?.[1] : charset,
    )
    .find(Boolean);
  return declared !== undefined && !/^\s*utf/i.test(declared);
}
