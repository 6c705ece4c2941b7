// The YM3812 stepped a sample at a time, with no shortcuts: slow, but easy to check by eye.

const table = (entry) => Array.from({ length: 256 }, (_, i) => Math.round(entry(i)));
const LOG_SINE = table((i) => -256 * Math.log2(Math.sin(((i + 0.5) * Math.PI) / 512)));
const POWER = table((i) => 1024 * 2 ** ((255 - i) / 256));
const MULTIPLIERS = [1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30];
const SCALING = [0, 32, 40, 45, 48, 51, 53, 55, 56, 58, 59, 60, 61, 62, 63, 64];
const DRUM_KEYS = { 12: 16, 13: 1, 14: 4, 15: 16, 16: 8, 17: 2 };
const ALIASES = { 9: 0, 10: 1, 11: 2, 14: 0, 15: 1 };
const [ATTACK, DECAY, SUSTAIN, RELEASE] = [0, 1, 2, 3];

const bit = (value, n) => (value >> n) & 1;

function strengthOf(rate, scale, n) {
  const pair = Math.max((n >> 1) - 1, 0);
  const counter = pair <= 2 ** 18 ? pair % 2 ** 18 : (pair + 1) % 2 ** 18;
  const [high, low] = [Math.min(15, (4 * rate + scale) >> 2), scale % 4];
  if (!rate) return 0;
  if (high >= 12) {
    const boost = [[], [0], [0, 2], [0, 1, 2]][low].includes(counter % 4);
    return Math.min(3, high - 12 + boost) || n % 2;
  }
  const sum = high + 31 - Math.clz32(counter & -counter);
  return +(n % 2 && counter && (sum === 11 || (sum === 12 && low >= 2) || (sum === 13 && low % 2)));
}

function waveAt(wave, phase, attenuation) {
  const log = LOG_SINE[bit(phase, 8) ? 255 - (phase & 255) : phase & 255] + 8 * attenuation;
  const size = log >= 3072 ? 0 : (2 * POWER[log & 255]) >> (log >> 8);
  return [bit(phase, 9) ? ~size : size, bit(phase, 9) ? 0 : size, size, bit(phase, 8) ? 0 : size][
    wave
  ];
}

function convert(sum) {
  const value = Math.max(-32768, Math.min(32767, sum));
  const lost = Math.max(0, 32 - Math.clz32(value < 0 ? ~value : value) - 9);
  return (value >> lost) << lost;
}

export class Model {
  registers = new Uint8Array(256);
  operators = Array.from({ length: 18 }, (_, index) => ({
    index,
    channel: 3 * Math.floor(index / 6) + (index % 3),
    offset: 8 * Math.floor(index / 6) + (index % 6),
    isCarrier: index % 6 > 2,
    level: 511,
    stage: RELEASE,
    phase: 0,
    output: 0,
    earlier: 0,
  }));
  notes = Array(9).fill({ f: 0, block: 0, scale: 0, key: 0 });
  lateNotes = this.notes;
  retuned = new Set();
  n = 0;
  noise = 1;
  cymbal = 0;
  frame = 0;

  drumKey({ index }) {
    return bit(this.registers[0xbd], 5) && this.registers[0xbd] & DRUM_KEYS[index];
  }

  key(operator) {
    return bit(this.registers[0xb0 + operator.channel], 5) || this.drumKey(operator);
  }

  write(given, value) {
    const { registers } = this;
    const isChannel = given >= 0xa0 && given < 0xd0;
    const address = isChannel ? (given & 0xf0) + (ALIASES[given & 15] ?? given & 15) : given;
    if ((address >= 0xe0 && !bit(registers[1], 5)) || (address === 4 && bit(value, 7))) return;
    if (address === 4 && value & ~registers[4] & 1) this.timer = registers[2];
    if (isChannel && address < 0xc0) this.retuned.add(address & 15);
    const down = this.operators.filter((operator) => this.key(operator));
    registers[address] = value;
    for (const operator of down) operator.lifted ||= !this.key(operator);
  }

  retrigger(operator) {
    if (operator.lifted && this.key(operator)) operator.stage = RELEASE;
    operator.lifted = false;
  }

  stepEnvelope(operator, note, [character, , attackDecay, sustainRelease]) {
    const { stage, level } = operator;
    const key = note.key || this.drumKey(operator) || this.pulse;
    const restarts = stage === RELEASE && key;
    const release = sustainRelease & 15;
    const rates = [attackDecay >> 4, attackDecay & 15, bit(character, 5) ? 0 : release, release];
    const rate = rates[restarts ? ATTACK : stage];
    const scale = bit(character, 4) ? note.scale : note.scale >> 2;
    const [strength, isInstant] = [strengthOf(rate, scale, this.n), rate && 4 * rate + scale >= 60];
    operator.muted = !restarts && stage !== ATTACK && level >= 504;
    if (restarts)
      Object.assign(operator, { stage: ATTACK, level: isInstant ? 0 : level, phase: 0 });
    else if (stage === ATTACK && !level) operator.stage = DECAY;
    else if (stage === ATTACK) {
      if (key && strength && !isInstant) operator.level -= (level >> (4 - strength)) + 1;
    } else if (
      stage === DECAY &&
      level >> 4 === (sustainRelease >= 0xf0 ? 31 : sustainRelease >> 4)
    )
      operator.stage = SUSTAIN;
    else if (strength) operator.level += 2 ** (strength - 1);
    if (operator.muted) operator.level = 511;
    if (!key) operator.stage = RELEASE;
  }

  drumPhase(index, phase) {
    if (index === 13) this.hat = phase;
    if (index === 17) this.cymbal = phase;
    const { hat, cymbal, noise } = this;
    const ring = (bit(hat, 2) ^ bit(hat, 7)) | (bit(hat, 3) ^ bit(cymbal, 5));
    const sign = ring | (bit(cymbal, 3) ^ bit(cymbal, 5));
    if (index === 13) return 512 * sign + (sign === (noise & 1) ? 52 : 208);
    if (index === 16) return 512 * bit(hat, 8) + 256 * (bit(hat, 8) ^ (noise & 1));
    return index === 17 ? 512 * sign + 256 : phase;
  }

  step(operator) {
    const { registers, n } = this;
    const { index, channel, offset } = operator;
    const note = (index < 3 ? this.lateNotes : this.notes)[channel];
    const own = [0x20, 0x40, 0x60, 0x80, 0xe0].map((row) => registers[row + offset]);
    const [character, level] = own;
    const scaling = Math.max(0, 4 * SCALING[note.f >> 6] - 32 * (8 - note.block));
    const tremolo = Math.min((n >> 6) % 210, 210 - ((n >> 6) % 210)) >> (this.wasDeep ? 2 : 4);
    const attenuation =
      operator.level +
      4 * (level & 63) +
      [0, scaling >> 1, scaling >> 2, scaling][level >> 6] +
      tremolo * bit(character, 7);
    let phase = operator.phase >> 9;
    this.stepEnvelope(operator, note, own);
    const depth = (note.f >> (8 - bit(registers[0xbd], 6))) * bit(character, 6);
    const bend = [0, depth >> 1, depth, depth >> 1][(n >> 10) % 4] * (bit(n, 12) ? -1 : 1);
    const speed = ((((note.f + bend) << note.block) >> 1) * MULTIPLIERS[character & 15]) >> 1;
    operator.phase = (operator.phase + speed) % 2 ** 19;

    const connection = registers[0xc0 + channel];
    const feedback = (connection >> 1) & 7;
    if (bit(registers[0xbd], 5) && channel > 6) phase = this.drumPhase(index, phase);
    else if (operator.isCarrier) phase += connection & 1 ? 0 : this.operators[index - 3].output;
    else if (feedback) phase += (operator.output + operator.earlier) >> (9 - feedback);
    operator.earlier = operator.output;
    operator.output = waveAt(own[4] & 3, phase & 1023, attenuation);
    this.noise = (this.noise >> 1) | ((bit(this.noise, 0) ^ bit(this.noise, 14)) << 22);
  }

  /** The next frame, as a 16-bit number. */
  sample() {
    const { registers, frame } = this;
    this.lateNotes = this.notes;
    this.notes = this.notes.map((note, channel) => {
      if (!this.retuned.delete(channel)) return note;
      const high = registers[0xb0 + channel];
      const [f, block] = [((high & 3) << 8) | registers[0xa0 + channel], (high >> 2) & 7];
      return { f, block, scale: 2 * block + bit(f, 9 - bit(registers[8], 6)), key: bit(high, 5) };
    });
    let sum = 0;
    for (const operator of this.operators) {
      const { index, isCarrier, channel } = operator;
      const heard = () => (operator.muted ? 0 : operator.output);
      const earlier = heard();
      if (index >= 3) this.retrigger(operator);
      this.step(operator);
      if (index < 3) this.retrigger(operator);
      const isDrum = bit(registers[0xbd], 5) && index >= 12;
      const weight = isDrum ? 2 * (index > 12) : +isCarrier || registers[0xc0 + channel] & 1;
      sum += weight * (index >= 15 ? earlier : heard());
    }
    this.pulse = false;
    if (this.n++ % 4 === 3 && registers[4] & 1 && ++this.timer > 255) {
      this.timer = registers[2];
      this.pulse = bit(registers[8], 7);
    }
    this.wasDeep = bit(registers[0xbd], 7);
    this.frame = convert(sum);
    return frame;
  }
}
