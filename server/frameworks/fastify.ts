import type { Delivery } from '../delivery';
import type { Request, Response } from '../http';

/** The parts of Fastify that are used, so that these types do not need it installed. */
export interface FastifyRequest {
  raw: Request;
  is404?: boolean;
}

export interface FastifyReply {
  raw: Response;
  getHeaders(): Record<string, number | string | string[] | undefined>;
  hijack(): unknown;
}

export async function handleInFastify(
  delivery: Delivery,
  { raw, is404 }: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  // Fastify holds back the headers of earlier hooks, and a file should have them too.
  const held = Object.entries(reply.getHeaders()).filter(([name]) => !reply.raw.hasHeader(name));
  for (const [name, value] of held) if (value !== undefined) reply.raw.setHeader(name, value);

  const answer = await delivery.handle(raw, reply.raw, { url: raw.url! });
  if (answer && !(answer.standsIn && is404 === false)) {
    reply.hijack();
    await delivery.send(answer, raw, reply.raw);
  } else {
    for (const [name] of held) reply.raw.removeHeader(name);
  }
}
