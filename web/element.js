// The entry of dist/kilotone-player.js, which is also its own worker. On a server it does nothing.

import { definePlayerElement } from './listening/element.js';
import { serveTasks } from './platform/background.js';
import { LOADING_TASKS } from './platform/loading-tasks.js';

if (globalThis.customElements) definePlayerElement();
else if ('WorkerGlobalScope' in globalThis) serveTasks(LOADING_TASKS);
