import { fileStem } from '@octs/report';
import type { FastifyReply } from 'fastify';

const MEDIA: Readonly<Record<string, string>> = {
  svg: 'image/svg+xml',
  png: 'image/png',
  pdf: 'application/pdf',
  csv: 'text/csv; charset=utf-8',
  json: 'application/json',
  md: 'text/markdown; charset=utf-8',
  tex: 'application/x-tex',
};

/** Sends a text from the front door as a file. It gives PNG and PDF in base64. */
export function sendFile(
  reply: FastifyReply,
  stem: string,
  format: string,
  text = '',
): FastifyReply {
  return reply
    .type(MEDIA[format])
    .header('content-disposition', `attachment; filename="${fileStem(stem)}.${format}"`)
    .send(Buffer.from(text, format === 'png' || format === 'pdf' ? 'base64' : 'utf8'));
}
