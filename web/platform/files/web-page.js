// One small HTML file that plays a piece: its packed script, a title and a button.

import { load, pack } from '../../../js/index.js';

const STYLE = [
  ':root{color-scheme:light dark;font:18px system-ui,sans-serif}',
  'body{display:grid;place-content:center;gap:12px;min-height:90vh;text-align:center}',
  'h1,p{margin:0;overflow-wrap:anywhere}',
  'button{width:120px;height:120px;margin:24px auto;border:0;border-radius:50%;',
  'background:#f0c36a;color:#181b23;font:inherit;font-weight:600;cursor:pointer}',
].join('');

// The second line is for an iPhone's mute switch, as in platform/context.js.
const SCRIPT = `let button=document.querySelector("button"),context,node;
if(navigator.audioSession)navigator.audioSession.type="playback";
button.onclick=()=>{context??=new AudioContext;context.resume();node?.stop();
node=node?null:song(context);node?.connect(context.destination);
button.textContent=node?"Stop":"Play"}`;

/** @param {string} text */
const escaped = (text) => text.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** @param {{ source: import('../../../js/index.js').Source, name: string }} input */
export async function webPage({ source, name }) {
  const piece = await load(source);
  const song = piece.kind === 'song' ? piece.song : undefined;
  const { sounds: _unplayed, ...extras } = song?.[2] ?? {};
  const { title = name, author } = extras;
  // A packed script never has "</" or "<!" in it.
  const packed = await pack([song ? [song[0], song[1], extras] : piece], { stream: true });
  const lines = [
    '<!doctype html><html lang="en"><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">',
    `<title>${escaped(title)}</title><style>${STYLE}</style>`,
    `<h1>${escaped(title)}</h1>${author ? `<p>${escaped(author)}</p>` : ''}<button>Play</button>`,
    `<script>${packed.code}${SCRIPT}</script>`,
  ];
  return { html: `${lines.join('\n')}\n`, warnings: packed.warnings };
}
