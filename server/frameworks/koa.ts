import { Readable } from 'node:stream';
import type { Delivery, Location } from '../delivery';
import type { Request, Response } from '../http';
import { chunksOf } from '../reply';
import type { Answer } from '../responder';

/** The parts of Koa that are used, so that these types do not need it installed. */
export interface KoaContext {
  req: Request;
  res: Response;
  originalUrl: string;
  mountPath?: string;
  /** Set by @koa/router. */
  _matchedRoute?: string;
  respond?: boolean;
  status: number;
  body: unknown;
}

/** Koa writes the response, so that earlier middleware, such as a session, can still add to it. */
export async function handleInKoa(
  delivery: Delivery,
  location: Location,
  context: KoaContext,
  next: () => Promise<unknown>,
): Promise<void> {
  const answer = await delivery.handle(context.req, context.res, location);
  if (!answer) return void (await next());
  if (answer.standsIn && (await appAnswers(context, answer, next))) return;

  const { status, headers, body } = await delivery.replyOf(answer, context.req, context.res);
  context.status = status;
  if (body) {
    context.body = Buffer.isBuffer(body)
      ? body
      : Readable.from(chunksOf(body), { objectMode: false });
  }
  for (const name in headers) context.res.setHeader(name, headers[name]!);
}

async function appAnswers(
  context: KoaContext,
  { standsIn }: Answer,
  next: () => Promise<unknown>,
): Promise<boolean> {
  // A handler for everything else may refuse unknown URLs, but not the routes of the build.
  const mayRefuse = (): boolean => standsIn === 'fallback' || context._matchedRoute !== undefined;
  try {
    await next();
  } catch (error) {
    if ((error as { status?: number })?.status !== 404 || mayRefuse()) throw error;
    return false;
  }
  if (context.status !== 404 || context.respond === false || context.res.headersSent) return true;
  return context.body !== undefined && mayRefuse();
}
