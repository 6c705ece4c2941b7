/** @returns {never} */
export function refuseJsfxr(): never;
/** @type {Form[]} */
export const FORMS: Form[];
import type { Form } from '../engine.js';
