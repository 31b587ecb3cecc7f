import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BiomError } from '#biometry';
import { boundaryOf, splitForm } from '#http';

const form = (disposition: string) =>
  Buffer.from(`--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\nbytes\r\n--b--\r\n`);

it.each([
  ['name="file"; filename="Müller 王.PDF"', 'Müller 王.PDF'],
  ['name="file"; filename="say "hi".pdf"', 'say "hi".pdf'],
  ['name="file"; filename="say %22hi%22.pdf"', 'say "hi".pdf'],
  ['name="file"; filename="a\\b; c.pdf"', 'a\\b; c.pdf'],
  ['name="file"; filename="a; name=b.pdf"', 'a; name=b.pdf'],
  ['filename="first.pdf"; name="file"', 'first.pdf'],
  ["name=file; filename=Jo_o.pdf; filename*=utf-8''Jo%C3%A3o.pdf", 'João.pdf'],
])('reads %s', (disposition, filename) => {
  expect(splitForm(form(disposition), 'b')).toEqual([{ name: 'file', filename, content: Buffer.from('bytes') }]);
});

it('finds the boundary, quoted or not', () => {
  expect(boundaryOf('multipart/form-data; boundary=----BiomAPI00')).toBe('----BiomAPI00');
  expect(boundaryOf('Multipart/Form-Data; charset=utf-8; boundary="a b"')).toBe('a b');
  expect(boundaryOf('application/json')).toBeNull();
});

it('gives back any bytes that fetch sends', async () => {
  const survives = fc.asyncProperty(fc.uint8Array({ maxLength: 300 }), async (bytes) => {
    const body = new FormData();
    body.set('file', new Blob([bytes, '\r\n--\r\n\r\n']), 'a.pdf');
    const sent = new Response(body);
    const [part] = splitForm(Buffer.from(await sent.arrayBuffer()), boundaryOf(sent.headers.get('content-type')!)!);
    expect(part.content).toEqual(Buffer.concat([bytes, Buffer.from('\r\n--\r\n\r\n')]));
  });
  await fc.assert(survives, { seed: 1 });
});

it('refuses a form that is cut off anywhere', () => {
  const whole = form('name="file"; filename="a.pdf"');
  for (let length = 0; length < whole.length - 2; length++) {
    expect(() => splitForm(whole.subarray(0, length), 'b')).toThrow(BiomError);
  }
});
