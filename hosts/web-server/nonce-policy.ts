import { escapeText } from '../../manifest/segment-pattern';
import type { Site } from '../../manifest/site';
import { originOf } from '../../manifest/url-path';

/**
 * A pattern, for any letter case, of a Content-Security-Policy under which the site's scripts or
 * styles load only with a nonce. A hint that has none is then blocked.
 */
export function blocksHints({ publicPath }: Site): string {
  const cdn = originOf(publicPath).replace(/^.*\/\//, '');
  const lacksSource = `(?![^;,]*${cdn ? escapeText(cdn) : '\\x27self\\x27'})`;
  const blocks = (kind: string, condition: string): string => {
    const directives = [
      `.*${kind}-src-elem`,
      `(?!.*${kind}-src-elem).*${kind}-src`,
      `(?!.*${kind}-src(?!-attr)).*default-src`,
    ];
    return `^(?:${directives.join('|')})\\s(?=[^;,]*\\x27nonce-)(?:${condition})`;
  };
  return `${blocks('script', `${lacksSource}|[^;,]*\\x27strict-dynamic`)}|${blocks('style', lacksSource)}`;
}
