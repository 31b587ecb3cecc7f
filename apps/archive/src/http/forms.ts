import type { Request, Response } from 'express';
import { BiomError, MIB } from '#biometry';
import { baseNameOf, boundaryOf, splitForm, type BodyReader } from '#http';

export interface Form {
  /** A field can be repeated, so this is no plain object. */
  fields: URLSearchParams;
  files: { field: string; filename: string; bytes: Buffer }[];
}

/** Empty if the request is not a multipart form. */
export async function readForm(
  bodies: BodyReader,
  request: Request,
  response: Response,
  maxBytes = 128 * MIB,
): Promise<Form> {
  const form: Form = { fields: new URLSearchParams(), files: [] };
  const boundary = boundaryOf(request.headers['content-type']);
  if (!boundary) return form;
  const tooLarge = (): BiomError => new BiomError('FILE_TOO_LARGE', `One request may hold ${maxBytes / MIB} MiB.`);
  const { bytes } = await bodies.read(request, response, maxBytes, tooLarge);
  for (const { name, filename, content } of splitForm(bytes, boundary)) {
    if (filename === null) form.fields.append(name, content.toString('utf8', 0, MIB));
    else form.files.push({ field: name, filename: baseNameOf(filename) || 'document', bytes: content });
  }
  return form;
}
