import { render } from 'preact';
import { App } from './app/app.js';
import { ignoreStrayDrops } from './ui/browser.js';

ignoreStrayDrops();
render(<App />, document.getElementById('app')!);
