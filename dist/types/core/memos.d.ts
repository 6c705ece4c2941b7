export class RememberingRuntime extends Runtime {
    #private;
}
import { Runtime } from './runtime.js';
