import busboy from 'busboy';
import type { Request } from 'express';
import type { Values } from '../../api/http/guard.js';
import { Refusal } from '../../domain/refusal.js';

export interface Upload {
  name: string;
  content: AsyncIterable<Buffer>;
}

/** Gives the fields that come before a form's file, and the file as a stream, since it may be large. */
export function readUpload(request: Request): Promise<{ form: Values; file: Upload }> {
  return new Promise((resolve, reject) => {
    const form: Values = {};
    const noFile = (): void => reject(Refusal.field('file_required', 'file', 'choose a file'));
    if (!request.is('multipart/form-data')) return noFile();
    const parser = busboy({
      headers: request.headers,
      defParamCharset: 'utf8',
      limits: { files: 1, fields: 20, fieldSize: 1000 },
    })
      .on('field', (name, value) => (form[name] = value.trim() || undefined))
      .on('file', (_field, content, { filename }) => {
        // Whoever reads it gets the error; one that is refused unread must not end the process.
        content.on('error', () => undefined);
        if (filename)
          resolve({
            form,
            file: { name: filename.replace(/\p{Control}/gu, '').slice(0, 200), content },
          });
        else content.resume();
      })
      .on('close', noFile)
      .on('error', noFile);
    request.on('error', (error) => parser.destroy(error)).pipe(parser);
  });
}
