// The native library, with every engine.

import { statSync } from 'node:fs';
import { heading, row } from '../measuring.js';

heading('The native library');
row('file', 'bytes');
for (const path of ['dist/kilotone.h', 'build/libkilotone.a']) row(path, statSync(path).size);
