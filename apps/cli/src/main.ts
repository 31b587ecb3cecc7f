import { CommanderError } from 'commander';
import { EXIT } from './exit-codes.js';
import { program } from './program.js';

try {
  await program.parseAsync();
} catch (error) {
  // Commander has already said what is wrong.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.usage;
  else await (await import('./failure.js')).exitWith(error);
}
