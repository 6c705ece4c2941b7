/**
 * The first link in the text: its form, and its fragment as the words that may belong to it.
 * @param {string} text
 */
export function findLink(text: string): {
    form: LinkForm;
    words: string[];
} | undefined;
/** @param {{ form: LinkForm, words: string[] }} link */
export function unpackLink({ form, words }: {
    form: LinkForm;
    words: string[];
}): Promise<{}>;
export const LISTEN: "listen=";
export const EDIT: "edit=";
/** The links of other programs that can be written too. */
export const LINK_WRITERS: {
    option: string;
    url: string;
    lead?: string;
    pack(piece: import("../engines/engine.js").Piece): Promise<string>;
    name: string;
}[];
import type { LinkForm } from '../engines/engine.js';
