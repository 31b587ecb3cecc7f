import { render } from 'preact';
import { App } from './app/app.js';

// A file dropped beside its target would otherwise replace the page, and all that is open in it.
for (const type of ['dragover', 'drop'] as const) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
}

render(<App />, document.getElementById('app')!);
