// Jump the rocks and catch the gems. sound.js defines `sound`, and `make` writes it with
//
//   kilotone pack ../songs/lamplight-waltz.json jump.json ../jagex/coin.json ../opl2/snare.json \
//     --stream --name sound -o sound.js
//
// The song is a mixed one, and the effects are of Sonant, Jagex and OPL2.

const [MUSIC, JUMP, GEM, CRASH] = [0, 1, 2, 3];

// In pixels and seconds.
const GROUND = 200;
const SIZE = 24;
const RUNNER_X = 80;
const GRAVITY = 2000;
const JUMP_SPEED = 640;
const LONGEST_STEP = 0.05;

const canvas = document.querySelector('canvas');
const pen = canvas.getContext('2d');
const message = document.querySelector('p');

let audio;
let run;

// A song loops until it is stopped, and an effect plays once.
function play(index) {
  const node = sound(audio, index);
  node.connect(audio.destination);
  return node;
}

function press() {
  // A browser lets sound start only after a key or a tap.
  audio ??= new AudioContext();
  audio.resume();
  if (!run) {
    run = { height: 0, rise: 0, speed: 280, gems: 0, things: [], gap: 0, music: play(MUSIC) };
    message.textContent = 'Gems: 0';
  } else if (!run.height) {
    run.rise = JUMP_SPEED;
    play(JUMP);
  }
}

function meet(thing) {
  if (thing.isGem) {
    run.things = run.things.filter((other) => other !== thing);
    message.textContent = `Gems: ${++run.gems}`;
    play(GEM);
  } else {
    run.music.stop();
    message.textContent = `Crashed, with ${run.gems} gems. Press Space or tap to run again.`;
    run = undefined;
    play(CRASH);
  }
}

function advance(seconds) {
  run.height = Math.max(run.height + run.rise * seconds, 0);
  run.rise -= GRAVITY * seconds;
  run.speed += 6 * seconds;
  run.gap -= seconds;
  if (run.gap < 0) {
    const isGem = Math.random() < 0.5;
    run.things.push({ x: canvas.width, height: isGem ? 90 : 0, isGem });
    run.gap = 0.8 + Math.random() * 0.6;
  }
  for (const thing of run.things) thing.x -= run.speed * seconds;
  run.things = run.things.filter(({ x }) => x > -SIZE);
  const touched = run.things.find(
    ({ x, height }) => Math.abs(x - RUNNER_X) < SIZE && Math.abs(height - run.height) < SIZE,
  );
  if (touched) meet(touched);
}

function draw() {
  const box = (colour, ...rectangle) => {
    pen.fillStyle = colour;
    pen.fillRect(...rectangle);
  };
  box('#4a4060', 0, 0, canvas.width, canvas.height);
  box('#221e30', 0, 0, canvas.width, GROUND);
  box('#ffd166', RUNNER_X, GROUND - SIZE - (run?.height ?? 0), SIZE, SIZE);
  for (const { x, height, isGem } of run?.things ?? []) {
    box(isGem ? '#5ef0d0' : '#9a8fb8', x, GROUND - SIZE - height, SIZE, SIZE);
  }
}

function animate(before, now) {
  if (run) advance(Math.min((now - before) / 1000, LONGEST_STEP));
  draw();
  requestAnimationFrame((next) => animate(now, next));
}

canvas.addEventListener('pointerdown', press);
addEventListener('keydown', (event) => {
  if (event.code !== 'Space') return;
  event.preventDefault();
  if (!event.repeat) press();
});
animate(0, 0);
