import { render } from 'preact';
import { ignoreStrayDrops } from '../ui/browser.js';
import { App } from './app.js';

ignoreStrayDrops();
render(<App />, document.getElementById('app')!);
