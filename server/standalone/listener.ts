import { withoutQuery } from '../../manifest/url-path';
import { Delivery } from '../delivery';
import type { Request, Response } from '../http';
import type { Settings } from '../options';
import { statusAnswer } from '../responder';
import { logWhenDone } from './access-log';
import { forward, upstreamOf } from './proxy';

export type Listener = (request: Request, response: Response) => void;

/** Answers every request to a server that has no app of its own. */
export function siteListener(settings: Settings): Listener {
  const { headers = {}, health, proxy = {}, accessLog, notFound = '404.html' } = settings;
  const app = proxy['/'];
  const delivery = new Delivery('createServer', { ...settings, serve: app ? 'assets' : 'site' });
  const extraHeaders = Object.entries(headers);

  return async (request, response) => {
    const location = { url: request.url! };
    for (const [name, value] of extraHeaders) response.setHeader(name, value);
    if (health && withoutQuery(location.url) === health) {
      return delivery.send(statusAnswer(200), request, response);
    }
    if (accessLog) logWhenDone(request, response, accessLog);

    const upstream = upstreamOf(request, proxy);
    if (upstream) return forward(upstream, request, response, settings);
    const answer = await delivery.handle(request, response, location);
    if (answer) return delivery.send(answer, request, response);
    if (app) return forward(app, request, response, settings);

    const refusal =
      request.method === 'GET' || request.method === 'HEAD'
        ? delivery.notFound(notFound, request)
        : statusAnswer(405, { allow: 'GET, HEAD' });
    return delivery.send(refusal, request, response);
  };
}
