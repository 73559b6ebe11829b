import type { Delivery, Location } from '../delivery';
import { streamOf, type Request, type Response } from '../http';
import { statusAnswer, type Outcome } from '../responder';
import { supportSessions } from './express-http2';
import { onNotFound } from './not-found';

/** Express's additions to a request. */
export type MountedRequest = Request & {
  originalUrl?: string;
  baseUrl?: string;
  route?: unknown;
  next?: unknown;
};

/** For Express, Connect, and plain `http` or `http2`. */
export function handleInConnect(
  delivery: Delivery,
  location: Location,
  request: MountedRequest,
  response: Response,
  next?: () => void,
): void {
  if (request.originalUrl && streamOf(response)) supportSessions(response);
  const outcome = delivery.handle(request, response, location);
  if (!outcome && next) next();
  else void finish(delivery, outcome, request, response, next);
}

async function finish(
  delivery: Delivery,
  outcome: Outcome,
  request: MountedRequest,
  response: Response,
  next?: () => void,
): Promise<void> {
  const answer = await outcome;
  const send = (): void => void delivery.send(answer ?? statusAnswer(404), request, response);
  if (!next || (answer && !answer.standsIn)) return send();
  if (answer) onNotFound(response, isFromLaterRoute(request), send);
  next();
}

/** A 404 from a route or a mounted app is meant. One from the end of the chain is not. */
function isFromLaterRoute(request: MountedRequest): () => boolean {
  const { route, baseUrl = '' } = request;
  // Express takes `next` away once the request has left its router.
  return () =>
    Boolean(request.next) &&
    (request.route !== route || (request.baseUrl?.length ?? 0) > baseUrl.length);
}
