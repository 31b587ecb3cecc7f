import { Command } from 'commander';
import { APP_VERSION, digestOfKey, newApiKey, SetupError } from '#settings';

const program = new Command('biomapi')
  .description('Reads optical biometry reports into checked data.')
  .version(APP_VERSION);

program
  .command('serve')
  .description('start the server, with an embedded database unless DATABASE_URL is set')
  .action(async () => (await import('./serve/serve.js')).serve());

program
  .command('keys')
  .description('manage API keys')
  .command('new')
  .description('print a new API key, and the hashed entry for API_KEYS_JSON')
  .argument('[user]', 'whom its use is charged to', 'clinic')
  .action((user: string) => {
    const key = newApiKey();
    const entry = { [`sha256:${digestOfKey(key).toString('hex')}`]: { user_id: user } };
    console.log(`Give this key to its user. It is not stored, and cannot be shown again:\n\n${key}\n`);
    console.log(`Add this entry to the server's API_KEYS_JSON:\n\n${JSON.stringify(entry)}`);
  });

program
  .command('try-gemini')
  .description('send one sample report of an invented patient to Gemini, and compare the answer with its truth')
  .action(async () => (await import('./try-gemini.js')).tryGemini());

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(error.message);
  process.exit(1);
}
