// Chooses the smallest player that holds all the pieces: an engine's own, one of generated code, or
// the core.

import { code, shorten } from '../base/code.js';
import { writeStarter } from '../base/code-stream.js';
import { KilotoneError } from '../base/error.js';
import { Obstacle } from '../engines/generator.js';
import { owned } from './breakdown.js';
import { graphOf } from './js/graph.js';
import { generateJs } from './js/index.js';
import { sharedPacker } from './plan.js';
import { generateWasm } from './wasm/index.js';

/**
 * @import { Player } from './breakdown.js'
 * @import { ScriptOptions } from './index.js'
 * @import { Plan } from './plan.js'
 */

/**
 * @param {string} player
 * @param {Plan[]} plans
 * @param {boolean} isSliced
 */
function withLength(player, plans, isSliced) {
  if (!plans.some(({ resized }) => resized)) return player;
  const lengths = plans.map(({ length }) => length);
  const length = new Set(lengths).size > 1 ? `[${lengths}][index | 0]` : lengths[0];
  const resizer = code`player => ${isSliced && 'async'} (context, index) => {
    let whole = ${isSliced && 'await'} player(context, index),
      buffer = context.createBuffer(2, ${length}, ${plans[0].rate});
    for (let channel of [0, 1])
      buffer.getChannelData(channel).set(whole.getChannelData(channel).subarray(0, ${length}));
    return buffer
  }`;
  return `(${shorten(resizer)})(${player})`;
}

/**
 * Programs count on this player's buffer, so it is sliced only if that is asked for.
 * @param {NonNullable<ReturnType<typeof sharedPacker>>} own
 * @param {Plan[]} plans
 * @param {ScriptOptions} options
 * @returns {Promise<Player>}
 */
async function writeOwn({ packer, pieces }, plans, { sliced, smallest, stream }) {
  const isSliced = !stream && Boolean(sliced || smallest);
  const isPumped = stream && plans.some(({ piece }) => piece.kind === 'song');
  // This player goes round a loop by itself, so it needs none written out.
  const once = plans.map(({ repeat, piece }, i) =>
    repeat && piece.kind === 'song' ? piece : pieces[i],
  );
  const streamFrames = plans.map(({ repeat, length }) => (repeat ? Infinity : length));
  const manner = isPumped ? { streamFrames } : { isSliced, isSmallest: isSliced && smallest };
  const { before, data, after } = await packer.writeJs(once, manner);
  const [start, end] = [before, after].map((text) => owned({ engine: packer.name }, text));
  const player = `${start}${data.map((text, piece) => owned({ piece }, text))}${end}`;
  if (isPumped) return { source: player, returns: 'node' };
  const source = withLength(player, plans, isSliced);
  if (stream) return { source: writeStarter(source), returns: 'node' };
  return { source, returns: isSliced ? 'promise' : 'buffer' };
}

/**
 * @param {(Plan & { label: string })[]} plans
 * @param {ScriptOptions} options
 * @returns {Promise<Player | string>} or why there is none
 */
async function writeJs(plans, options) {
  const own = sharedPacker(plans);
  if (own) return writeOwn(own, plans, options);
  let label = '';
  try {
    const graphs = [];
    for (const plan of plans) {
      options.signal?.throwIfAborted();
      label = plan.label && `${plan.label}: `;
      graphs.push(await graphOf(plan));
    }
    label = '';
    return await generateJs(plans, graphs, options);
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    return `${label}the js target cannot hold it, as ${error.message}`;
  }
}

/**
 * @param {(Plan & { label: string })[]} plans
 * @param {ScriptOptions} options
 * @returns {Promise<Player & { target: 'js' | 'wasm', fallback?: string }>}
 */
export async function writePlayer(plans, options) {
  options.signal?.throwIfAborted();
  const js = options.target === 'wasm' ? undefined : await writeJs(plans, options);
  if (typeof js === 'object') return { ...js, target: 'js' };
  if (options.target === 'js')
    throw new KilotoneError('unsupported', `${js}; the wasm target can (--target wasm)`);
  const fallback = js && {
    fallback: `${js}; so the script takes the wasm target, which is larger`,
  };
  return { ...(await generateWasm(plans, options)), target: 'wasm', ...fallback };
}
