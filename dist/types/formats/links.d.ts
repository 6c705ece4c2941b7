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
export function packPlSynthLink(arrayText: string): Promise<string>;
export type LinkForm = {
    name: string;
    /**
     * what its fragments begin with
     */
    start: RegExp;
    /**
     * gives a piece or the text of one, or
     * nothing if the fragment is damaged
     */
    unpack: (fragment: string) => Promise<unknown>;
};
