// A QR code as a PNG, since mail programs show no SVG.
import { crc32, deflateSync } from 'node:zlib';
import { encode } from 'uqr';

/** One byte of a one-bit picture is eight dots, which makes a module of the code. */
export function qrImage(text: string): Buffer {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const rows = data.flatMap((row) =>
    Array<Buffer>(8).fill(Buffer.from([0, ...row.map((dark) => (dark ? 0 : 255))])),
  );
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.concat([word(size * 8), word(size * 8), Buffer.from([1, 0, 0, 0, 0])])),
    chunk('IDAT', deflateSync(Buffer.concat(rows))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function chunk(type: string, content: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), content]);
  return Buffer.concat([word(content.length), body, word(crc32(body))]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
