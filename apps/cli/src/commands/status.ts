import { connect, onRetry, type ConnectionFlags } from '../connection.js';
import { EXIT } from '../exit-codes.js';
import { print, type OutputFlags } from '../terminal/output.js';
import { columns } from '../terminal/text.js';

export async function status(options: ConnectionFlags & OutputFlags): Promise<void> {
  const client = connect(options);
  const answer = await client.status({ onRetry });
  const state = (connected: boolean): string => (connected ? 'connected' : 'DOWN');
  print(options, answer, () =>
    columns([
      ['Server', client.baseUrl],
      ['Status', answer.status],
      ['Version', `${answer.app_version}, schema ${answer.schema_version}`],
      ['Engine', answer.engine],
      ['Gemini', answer.gemini_configured ? `${state(answer.gemini_api_connected)}, ${answer.gemini_llm}` : 'no key'],
      ['BiomPINs', state(answer.db_connected)],
    ]),
  );
  if (answer.status !== 'operational') process.exitCode = EXIT.failed;
}
