import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';

/** Compresses each file as it is written, so that only the finished archive is ever whole in memory. */
export class ZipWriter {
  private readonly chunks: Uint8Array[] = [];
  private readonly encoder = new TextEncoder();
  private readonly zip = new Zip((error, chunk) => {
    if (error) throw error;
    // A chunk is a view of a much larger working buffer, which a copy lets go.
    this.chunks.push(new Uint8Array(chunk));
  });

  constructor(private readonly modified: Date) {}

  addText(name: string, parts: Iterable<string>): void {
    const file = this.open(new ZipDeflate(name, { level: 3 }));
    for (const part of parts) file.push(this.encoder.encode(part));
    file.push(new Uint8Array(), true);
  }

  addCompressed(name: string, bytes: Uint8Array): void {
    this.open(new ZipPassThrough(name)).push(bytes, true);
  }

  finish(): Uint8Array {
    this.zip.end();
    return Buffer.concat(this.chunks);
  }

  private open<File extends ZipDeflate | ZipPassThrough>(file: File): File {
    file.mtime = this.modified;
    this.zip.add(file);
    return file;
  }
}
