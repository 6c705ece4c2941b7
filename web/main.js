// One script is both the page and its workers, so that the file holds the core only once.

import { App } from './app.js';
import { serveTasks } from './platform/background.js';

if (globalThis.document) new App().start(document.body);
else serveTasks();
