// The zip archive of XML parts that an xlsx or ods file is.
import { Parser } from 'htmlparser2';
import iconv from 'iconv-lite';
import yauzl from 'yauzl';
import { LIMITS, pastLimit, unreadable } from '../../domain/files/table.js';
import { Refusal } from '../../domain/refusal.js';

export type Attributes = Record<string, string | undefined>;

/** Tags come without their namespace prefix, which writers choose freely. */
export interface Visitor {
  open?(tag: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const MAX_PARTS = 10_000;
const MAX_DEPTH = 100;
const MAX_TEXT_BETWEEN_TAGS = 4 * 1024 * 1024;

export class Archive {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly parts: Map<string, yauzl.Entry>,
  ) {}

  /** Sizes are taken from the directory; the library stops a part that outgrows its own. */
  static async open(path: string): Promise<Archive> {
    const zip = await yauzl.openPromise(path, { autoClose: false }).catch(damaged);
    try {
      if (zip.entryCount > MAX_PARTS)
        throw pastLimit('workbook_too_large', 'The workbook has', MAX_PARTS, 'parts');
      const parts = new Map<string, yauzl.Entry>();
      let size = 0;
      for await (const entry of zip.eachEntry()) {
        parts.set(entry.fileName.toLowerCase(), entry);
        size += entry.uncompressedSize;
      }
      if (size > LIMITS.unpackedBytes)
        throw pastLimit(
          'workbook_too_large',
          'The workbook unpacks to',
          LIMITS.unpackedBytes,
          'MB',
        );
      return new Archive(zip, parts);
    } catch (error) {
      zip.close();
      return damaged(error);
    }
  }

  sizeOf(part: string): number | undefined {
    return this.parts.get(part.toLowerCase())?.uncompressedSize;
  }

  /** Pauses after each chunk, so that the caller can pass on what the visitor has gathered. */
  async *walk(part: string, visitor: Visitor): AsyncGenerator<void> {
    let depth = 0;
    let sinceTag = 0;
    const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
    const parser = new Parser(
      {
        onopentag: (tag, attributes) => {
          sinceTag = 0;
          if ((depth += 1) > MAX_DEPTH) damaged();
          visitor.open?.(local(tag), attributes);
        },
        ontext: (text) => visitor.text?.(text),
        onclosetag: (tag) => {
          depth -= 1;
          visitor.close?.(local(tag));
        },
      },
      { xmlMode: true },
    );
    try {
      for await (const text of this.texts(part)) {
        if ((sinceTag += text.length) > MAX_TEXT_BETWEEN_TAGS) damaged();
        parser.write(text);
        yield;
      }
    } catch (error) {
      damaged(error);
    }
    if (depth > 0) damaged();
  }

  /** A part in chunks, unparsed. */
  async *texts(part: string): AsyncGenerator<string> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) return;
    const decoder = iconv.getDecoder('utf8');
    try {
      const stream = await this.zip.openReadStreamPromise(entry);
      for await (const chunk of stream as AsyncIterable<Buffer>) yield decoder.write(chunk);
    } catch (error) {
      damaged(error);
    }
  }

  async read(part: string, visitor: Visitor): Promise<void> {
    const steps = this.walk(part, visitor);
    while (!(await steps.next()).done);
  }

  close(): void {
    this.zip.close();
  }
}

function damaged(cause?: unknown): never {
  if (cause instanceof Refusal) throw cause;
  throw unreadable('The workbook is damaged or incomplete. Open it and save it again, or as CSV.');
}
