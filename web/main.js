// One script is the editor, the listening page and their workers, so that the file holds the core
// only once.

import { App } from './app.js';
import { isForListening, showListeningPage } from './listening/page.js';
import { serveTasks } from './platform/background.js';
import { TASKS } from './platform/tasks.js';

function startPage() {
  const isListening = isForListening();
  // The two never share a document, so nothing on the listening page can reach the autosaves.
  /** @param {Event} event */
  const follow = (event) => {
    if (!isListening && !isForListening()) return;
    event.stopImmediatePropagation();
    // One change of address fires both events.
    if (event.type === 'popstate') location.reload();
  };
  addEventListener('popstate', follow);
  addEventListener('hashchange', follow);
  if (isListening) showListeningPage(document.body);
  else new App().start(document.body);
}

if (globalThis.document) startPage();
else serveTasks(TASKS);
