import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import sharp from 'sharp';
import { afterAll, describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '#settings';
import { lacks } from '../deploy/tools.js';
import { letter, useArchive } from './support.js';

// A package of its own, since it declares Node 24: npm ci --prefix test/archive/paperless-mcp --ignore-scripts
const CLIENT = join(PACKAGE_ROOT, 'test/archive/paperless-mcp/node_modules/.bin/paperless-mcp');

describe.skipIf(lacks(CLIENT))('@baruchiro/paperless-mcp', () => {
  const t = useArchive();
  let client: ChildProcessWithoutNullStreams;
  let lines: AsyncIterator<string>;
  let lastId = 0;
  afterAll(() => void client?.kill());

  const write = (message: object): boolean => client.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);

  async function ask(method: string, params: object): Promise<any> {
    write({ id: ++lastId, method, params });
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      const { id, result, error } = line.value.startsWith('{') ? JSON.parse(line.value) : ({} as any);
      if (id !== lastId) continue;
      if (error || result.isError) throw new Error(JSON.stringify(error ?? result));
      return result;
    }
    throw new Error('The client ended.');
  }

  async function tool(name: string, args: object = {}): Promise<any> {
    const { text } = (await ask('tools/call', { name, arguments: args })).content[0];
    return /^[[{]/.test(text) ? JSON.parse(text) : text;
  }

  async function fileFrom(name: string, id: number): Promise<Buffer> {
    const { contents } = await ask('resources/read', { uri: await tool(name, { id }) });
    return Buffer.from(contents[0].blob, 'base64');
  }

  it('uploads, finds, tags, annotates, downloads and deletes a document', async () => {
    const token = t.admin.headers.Authorization!.replace('Token ', '');
    client = spawn(process.execPath, [CLIENT, '--baseUrl', t.url, '--token', token], { env: {} });
    client.stderr.resume();
    lines = createInterface(client.stdout)[Symbol.asyncIterator]();
    await ask('initialize', {
      protocolVersion: '2025-03-26',
      capabilities: {},
      clientInfo: { name: 'test', version: '1' },
    });
    write({ method: 'notifications/initialized' });

    const blank = Buffer.from((await letter('blank.pdf')).bytes);
    const correspondent = await tool('create_correspondent', { name: 'Eye clinic' });
    const field = await tool('create_custom_field', { name: 'Surgeon', data_type: 'string' });
    const about = { title: 'Empty sheet', correspondent: correspondent.id, custom_fields: [field.id] };
    const { status: taskId } = await tool('post_document', {
      file: blank.toString('base64'),
      filename: 'blank.pdf',
      ...about,
    });
    expect((await t.admin.finished(taskId)).status).toBe('SUCCESS');

    const { results } = await tool('query_documents', { query: 'empty sheet' });
    expect(results).toMatchObject([{ title: 'Empty sheet', correspondent: { name: 'Eye clinic' } }]);
    const { id } = results[0];
    expect((await tool('list_documents', { search: 'pty she' })).count).toBe(1);

    const tag = await tool('create_tag', { name: 'Checked', color: '#112233' });
    await tool('bulk_edit_documents', { documents: [id], method: 'add_tag', tag: tag.id });
    await tool('update_document', { id, title: 'Renamed' });
    expect(await tool('get_document', { id })).toMatchObject({ title: 'Renamed', tags: [{ name: 'Checked' }] });
    await tool('create_document_note', { id, note: 'Seen today' });
    expect(await tool('list_document_notes', { id })).toMatchObject([{ note: 'Seen today' }]);

    expect(await fileFrom('download_document', id)).toEqual(blank);
    const { format, width } = await sharp(await fileFrom('get_document_thumbnail', id)).metadata();
    expect([format, width > 100]).toEqual(['webp', true]);

    await tool('bulk_edit_documents', { documents: [id], method: 'delete', confirm: true });
    await expect(tool('get_document', { id })).rejects.toThrow(/404|Not found/);
    expect((await t.admin.get('trash/')).all).toEqual([id]);
  });
});
