/**
 * @param {Uint8Array} bytes
 * @param {CompressionFormat} format
 * @returns {Promise<{ plain: Uint8Array, isWhole: boolean }>} of data that is damaged or cut short,
 *   what came before the fault
 */
export function decompressStart(bytes: Uint8Array, format: CompressionFormat): Promise<{
    plain: Uint8Array;
    isWhole: boolean;
}>;
/**
 * @param {Uint8Array} bytes
 * @param {CompressionFormat} format
 * @returns {Promise<Uint8Array | undefined>} nothing if the data is damaged or cut short
 */
export function decompress(bytes: Uint8Array, format: CompressionFormat): Promise<Uint8Array | undefined>;
/**
 * @param {Uint8Array | string} data
 * @param {CompressionFormat} format
 */
export function compress(data: Uint8Array | string, format: CompressionFormat): Promise<Uint8Array<ArrayBuffer>>;
