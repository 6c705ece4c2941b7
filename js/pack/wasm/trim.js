// Cuts a module down to what a trace reached: functions, arms of branches and bytes of data.

import {
  BLOCK,
  BR,
  BR_IF,
  BR_TABLE,
  DROP,
  everyInstruction,
  IF,
  LOCAL_GET,
  LOCAL_SET,
  LOCAL_TEE,
  LOOP,
  pureOperands,
  RETURN,
  rewrite,
  SELECT,
  UNREACHABLE,
} from './instructions.js';

/**
 * @import { Instruction, Label } from './instructions.js'
 * @import { Func, Module, Segment } from './module.js'
 * @import { Coverage } from './trace.js'
 */

// Fewer zeros than this take less room in a zip than the start of a new segment.
const SHORTEST_GAP_BYTES = 300;

/** Whether nothing can follow some code. @param {Instruction[]} code */
const leaves = (code) => [UNREACHABLE, BR, BR_TABLE, RETURN].includes(code.at(-1)?.op ?? -1);

/**
 * Where each of the top values on the stack is complete, from the top down. The list is short if
 * that is hidden by more than arithmetic.
 * @param {Instruction[]} code
 * @param {number} end
 * @param {number} count
 */
function operandEnds(code, end, count) {
  const ends = count ? [end] : [];
  for (let at = end, lacking = 1; ends.length < count && at > 0; ) {
    const { op } = code[--at];
    const operands = op === LOCAL_TEE ? 1 : pureOperands(op);
    if (operands === undefined) break;
    lacking += operands - 1;
    if (!lacking) {
      ends.push(at);
      lacking = 1;
    }
  }
  return ends;
}

/**
 * Discards the value that is on top at a point in some code, if possible by not computing it.
 * @param {Instruction[]} code
 */
function discard(code, end = code.length) {
  const last = code[end - 1];
  const operands = pureOperands(last?.op);
  const ends = operandEnds(code, end - 1, operands ?? 0);
  if (last?.op === LOCAL_TEE) {
    code[end - 1] = { ...last, op: LOCAL_SET };
  } else if (ends.length === operands) {
    code.splice(end - 1, 1);
    for (const operandEnd of ends) discard(code, operandEnd);
  } else {
    code.splice(end, 0, { op: DROP });
  }
}

/** Replaces each branch that always went the same way with that way. */
class Straightener {
  /** The labels that the kept branches go to. @type {Set<Label | undefined>} */
  #targets = new Set();
  #reached;
  #keepsExits;

  /**
   * @param {Coverage} coverage
   * @param {boolean} keepsExits
   */
  constructor({ reached }, keepsExits) {
    this.#reached = reached;
    this.#keepsExits = keepsExits;
  }

  /**
   * @param {Instruction[]} code
   * @param {Label} [exit] a label that is just after the code's end
   */
  straighten(code, exit) {
    /** @type {Instruction[]} */
    const out = [];
    for (const instruction of code) {
      const { op } = instruction;
      if (op === BLOCK || op === LOOP) this.#addBlock(instruction, out);
      else if (op === IF) this.#addIf(instruction, out);
      else if (op === SELECT) this.#addSelect(instruction, out);
      else if (instruction.targets) this.#addBranch(instruction, out);
      else out.push(instruction);
      if (leaves(out)) break;
    }
    const last = out.at(-1);
    if (last?.op === BR && last.targets?.[0] === exit && !this.#keepsExits) out.pop();
    for (const { targets = [] } of out) for (const label of targets) this.#targets.add(label);
    return out;
  }

  /** @type {(block: Instruction, out: Instruction[]) => void} */
  #addBlock(block, out) {
    const { op, label, arms: [body] = [] } = block;
    const code = this.straighten(body, op === BLOCK ? label : undefined);
    if (!this.#targets.has(label)) {
      for (const instruction of code) out.push(instruction);
      return;
    }
    out.push({ ...block, arms: [code] });
    if (op === LOOP && leaves(code)) out.push({ op: UNREACHABLE });
  }

  /** @type {(choice: Instruction, out: Instruction[]) => void} */
  #addIf(choice, out) {
    const { label, arms: [ifSo, ifNot = []] = [] } = choice;
    const taken = [ifSo, ifNot].filter((_, way) => this.#reached(choice, way));
    if (taken.length < 2) {
      discard(out);
      this.#addBlock({ ...choice, op: BLOCK, arms: [taken[0] ?? [{ op: UNREACHABLE }]] }, out);
      return;
    }
    const arms = taken.map((arm) => this.straighten(arm, label));
    out.push({ ...choice, arms });
    if (arms.every(leaves) && !this.#targets.has(label)) out.push({ op: UNREACHABLE });
  }

  /** @type {(select: Instruction, out: Instruction[]) => void} */
  #addSelect(select, out) {
    const [first, second] = [0, 1].map((way) => this.#reached(select, way));
    const [condition, secondEnd, firstEnd] = operandEnds(out, out.length, 3);
    const unused = second ? firstEnd : secondEnd;
    if ((first && second) || unused === undefined) {
      out.push(select);
      return;
    }
    discard(out, condition);
    discard(out, unused);
  }

  /** @type {(branch: Instruction, out: Instruction[]) => void} */
  #addBranch(branch, out) {
    const { op, targets = [] } = branch;
    // No label stands for going on.
    const ways = op === BR_IF ? [...targets, undefined] : targets;
    const taken = ways.filter((_, way) => this.#reached(branch, way));
    if (op === BR || (op === BR_IF && taken.length > 1)) {
      out.push(branch);
    } else if (new Set(taken).size > 1) {
      const kept = targets.map((label, way) => (this.#reached(branch, way) ? label : taken[0]));
      out.push({ ...branch, targets: /** @type {Label[]} */ (kept) });
    } else {
      discard(out);
      if (taken[0]) out.push({ op: BR, targets: [taken[0]] });
    }
  }
}

/**
 * Stops computing the locals that are no longer read.
 * @param {Instruction[]} code
 * @returns {Instruction[]}
 */
function withoutDeadLocals(code) {
  const all = everyInstruction(code);
  const read = new Set(all.filter(({ op }) => op === LOCAL_GET).map(({ index }) => index));
  /** @param {Instruction} instruction */
  const isDead = ({ op, index }) => (op === LOCAL_SET || op === LOCAL_TEE) && !read.has(index);
  if (!all.some(isDead)) return code;
  return withoutDeadLocals(
    rewrite(code, (instruction, out) => {
      if (!isDead(instruction)) out.push(instruction);
      else if (instruction.op === LOCAL_SET) discard(out);
    }),
  );
}

/**
 * @param {Segment[]} segments in the order of their addresses
 * @param {Coverage} coverage
 */
function dataThatIsRead(segments, { read }) {
  /** @type {{ address: number, bytes: number[] }[]} */
  const runs = [];
  for (const segment of segments) {
    segment.bytes.forEach((byte, i) => {
      const address = segment.address + i;
      if (!byte || !read(address)) return;
      const last = runs.at(-1);
      if (last && address - last.address - last.bytes.length < SHORTEST_GAP_BYTES) {
        last.bytes[address - last.address] = byte;
      } else {
        runs.push({ address, bytes: [byte] });
      }
    });
  }
  return runs.map(({ address, bytes }) => ({ address, bytes: Uint8Array.from(bytes) }));
}

/**
 * @param {Module} module
 * @param {Coverage} coverage
 * @param {boolean} keepsExits whether a branch to the end of its own block stays. It seldom has to:
 *   only if it drops operands that were waiting for the code after it
 * @returns {Module}
 */
export function trim(module, coverage, keepsExits) {
  /** @param {Func} original */
  const trimFunction = (original) => {
    const straightener = new Straightener(coverage, keepsExits);
    const code = straightener.straighten(original.code, original.label);
    return { ...original, code: withoutDeadLocals(code) };
  };
  return {
    ...module,
    functions: module.functions.map((one) =>
      one && coverage.reached(one) ? trimFunction(one) : undefined,
    ),
    segments: dataThatIsRead(module.segments, coverage),
  };
}
