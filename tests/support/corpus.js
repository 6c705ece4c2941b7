// The corpus of real files, which is not part of the project: in CORPUS, or else beside the checkout.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ROOT } from './command.js';

export const CORPUS = resolve(ROOT, process.env.CORPUS ?? '../shared/corpus');

export const NEEDS_CORPUS = { skip: !existsSync(CORPUS) && 'there is no corpus' };
