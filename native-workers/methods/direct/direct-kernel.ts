/**
 * Dormand–Prince steps in WebAssembly, for the stretches where nothing special happens: constant delays that are
 * longer than the step, no switches, and no discontinuity near. It hands every other step back to the plain stepper.
 */
import type { System } from '../../compile/system';
import { isSmall, programSections } from '../../compile/wasm/expressions';
import type { FunctionBuilder } from '../../compile/wasm/function-builder';
import { instantiate, type ModuleBuilder, type Section } from '../../compile/wasm/module-builder';
import * as w from '../../compile/wasm/values';
import { ErrorMeter, noteAccepted } from '../error-kernel';
import type { Workspace } from '../workspace';
import { BUBBLE_WEIGHTS, ERROR_WEIGHTS, NODES, STAGE_WEIGHTS } from './dormand-prince';
import { TERMS } from './history';
import { DELAY_PREFERENCE, LEAST_FACTOR, MOST_FACTOR, SAFETY } from './step-size';
import type { StepContext } from './stepper';

/** The numbers that the flow and the kernel pass to each other. */
const CONTROL = { step: 0, until: 1, stop: 2, longestStep: 3, leastStep: 4, shortestDelay: 5 };
export type Limits = Record<keyof typeof CONTROL, number>;

export class DirectKernel {
  private readonly control: Float64Array;
  private readonly delays: Float64Array;
  /** For each delay, the piece in which the stage, and the last accepted step, read. */
  private readonly cursors: Int32Array;
  private readonly constants: Float64Array;
  private readonly slots: Float64Array;
  private readonly k: Float64Array[];
  /** For each distinct delay, what is read at it. */
  private readonly groups: { variable: number; slot: number }[][];
  private readonly packs: w.Packs;
  private readonly size: number;
  private readonly mostUnrolled: number;
  private readonly steps: (times: number, coefficients: number, count: number, last: number) => number;

  constructor(
    workspace: Workspace,
    system: System,
    private readonly context: StepContext,
  ) {
    const { arena } = workspace;
    const { program } = context.rightSide;
    this.size = system.rates.length;
    const byDelay = new Map<number, { variable: number; slot: number }[]>();
    system.reads.forEach((read, index) => {
      if (read.kind !== 'delay') return;
      if (!byDelay.has(read.delay)) byDelay.set(read.delay, []);
      byDelay.get(read.delay)?.push({ variable: read.variable, slot: this.size + index });
    });
    this.groups = [...byDelay.values()];
    this.control = arena.numbers(Object.keys(CONTROL).length);
    this.delays = arena.from([...byDelay.keys()]);
    const cursors = arena.numbers(byDelay.size);
    this.cursors = new Int32Array(cursors.buffer, cursors.byteOffset, 2 * byDelay.size);
    this.constants = arena.from(program.constants);
    this.slots = workspace.rows(system.slots.size);
    this.k = [context.rate, ...NODES.slice(1).map(() => workspace.rows(this.size))];
    this.packs = new w.Packs(workspace.lanes);
    this.mostUnrolled = 24 / this.packs.offsets.length;
    const key = `direct ${workspace.lanes} ${JSON.stringify(this.groups)} ${program.signature}`;
    this.steps = instantiate(arena, key, (module) => this.build(module)).steps;
  }

  /** The step that it would take next. */
  get step(): number {
    return this.control[CONTROL.step];
  }

  /** Appends up to `most` steps to the history, and gives their number. */
  run(most: number, limits: Limits): number {
    const { control, cursors, delays } = this;
    const { pieces } = this.context.history;
    pieces.reserve(most + 1);
    control[CONTROL.step] = limits.step;
    control[CONTROL.until] = limits.until;
    control[CONTROL.stop] = limits.stop;
    control[CONTROL.longestStep] = limits.longestStep;
    control[CONTROL.leastStep] = limits.leastStep;
    control[CONTROL.shortestDelay] = limits.shortestDelay;
    for (let d = 0; d < delays.length; d++)
      cursors[2 * d + 1] = pieces.find(pieces.end - delays[d], cursors[2 * d + 1]);
    const before = pieces.count;
    pieces.count = this.steps(pieces.times.byteOffset, pieces.coefficients.byteOffset, before, before + most);
    return pieces.count - before;
  }

  private cursor(delay: number, accepted: boolean): w.Pointer {
    return new w.Pointer(this.cursors.byteOffset + 8 * delay + (accepted ? 4 : 0));
  }

  /** Fills the slots of one delay's reads, for the stage at time t of the step from `now`. */
  private readSection(delay: number): Section {
    const { packs } = this;
    const { lanes } = packs;
    return (fn, t, now, times, coefficients) => {
      const s = fn.let(w.min(w.subtract(t, w.Pointer.to(this.delays).at(delay).load()), now));
      const piece = fn.let(this.cursor(delay, false).load('i32'));
      const edges = new w.Pointer(0, times).at(piece);
      fn.while(w.less(edges.at(1).load(), s), () => fn.increase(piece, w.integer(1)));
      fn.store(this.cursor(delay, false), piece);
      const from = fn.let(edges.load());
      const theta = fn.let(packs.spread(w.divide(w.subtract(s, from), w.subtract(edges.at(1).load(), from))));
      const start = fn.let(new w.Pointer(0, coefficients).at(piece, this.size * TERMS * lanes).address);
      for (const { variable, slot } of this.groups[delay]) {
        const c = new w.Pointer(0, start).at(variable, TERMS * lanes);
        for (const offset of packs.offsets) {
          const terms = Array.from({ length: TERMS }, (_, j) => packs.load(c.at(j, lanes), offset));
          fn.store(w.Pointer.to(this.slots).at(slot, lanes).at(offset), w.horner(terms, theta));
        }
      }
    };
  }

  /** Σ weights_j·k_j for one pack of one variable, as a function of which pack. */
  private combination(fn: FunctionBuilder, weights: readonly number[], h: w.Value): (row: Row) => w.Value {
    const scaled = weights.map(
      (weight) => weight !== 0 && fn.let(this.packs.spread(w.multiply(fn.constant(weight), h))),
    );
    return (row) => w.sum(scaled.flatMap((weight, j) => (weight ? [w.multiply(weight, row(this.k[j]))] : [])));
  }

  /** Runs the body for each variable. It gets a reader for each of the variable's packs. */
  private forEachVariable(fn: FunctionBuilder, body: (variable: number | w.Value, rows: Row[]) => void): void {
    const { packs } = this;
    fn.repeat(this.size, this.mostUnrolled, (variable) => {
      const rowAt =
        (offset: number): Row =>
        (array) =>
          packs.load(w.Pointer.to(array).at(variable, packs.lanes), offset);
      body(variable, packs.offsets.map(rowAt));
    });
  }

  private build(module: ModuleBuilder): void {
    const { packs, context } = this;
    const { program } = context.rightSide;
    const inline = isSmall(program);
    const places = { constants: w.Pointer.to(this.constants), slots: w.Pointer.to(this.slots) };
    const readSections = this.groups.map((_, delay) => this.readSection(delay));
    const read = module.routine(['f64', 'f64', 'i32', 'i32'], readSections, inline);
    const rateSections = programSections(program, places, (fn, row, _, out) => {
      const target = new w.Pointer(0, out).at(row.index, packs.lanes);
      for (const offset of packs.offsets) fn.store(target.at(offset), row.pack(offset));
    });
    const evaluate = module.routine(['f64', 'i32'], rateSections, inline);

    module.export('steps', ['i32', 'i32', 'i32', 'i32'], (fn) => {
      const [times, coefficients, count, last] = fn.parameters;
      const given = (name: keyof Limits): w.Value => w.Pointer.to(this.control).at(CONTROL[name]).load();
      const t = fn.let(new w.Pointer(0, times).at(count).load());
      const step = fn.let(given('step'));
      const mostFactor = fn.let(fn.constant(MOST_FACTOR));
      fn.loop((breakIf) => {
        const planned = fn.let(w.min(step, given('longestStep')));
        breakIf(w.atMost(w.multiply(fn.constant(DELAY_PREFERENCE), given('shortestDelay')), planned));
        const end = fn.let(w.add(t, w.min(planned, given('shortestDelay'))));
        const h = fn.let(w.subtract(end, t));
        const clear = w.both(w.less(given('leastStep'), h), w.less(w.add(end, h), given('stop')));
        breakIf(w.not(w.both(w.both(w.less(count, last), w.less(t, given('until'))), clear)));

        this.copyCursors(fn, true);
        for (let stage = 1; stage < NODES.length; stage++) {
          const time = fn.let(w.add(t, w.multiply(fn.constant(NODES[stage]), h)));
          if (NODES[stage] !== NODES[stage - 1]) read(fn, time, t, times, coefficients);
          this.stageState(fn, stage, h);
          evaluate(fn, time, w.integer(this.k[stage].byteOffset));
        }
        const error = this.measure(fn, h);
        breakIf(w.not(w.less(error, fn.constant(Infinity))));
        const factor = w.multiply(fn.constant(SAFETY), w.inverseFifthRoot(error));
        fn.set(step, w.multiply(h, w.min(mostFactor, w.max(fn.constant(LEAST_FACTOR), factor))));
        fn.set(mostFactor, fn.constant(1));
        fn.when(w.atMost(error, fn.constant(1)), () => {
          this.accept(fn, h, new w.Pointer(0, coefficients).at(count, this.size * TERMS * packs.lanes));
          fn.increase(count, w.integer(1));
          fn.store(new w.Pointer(0, times).at(count), end);
          fn.set(t, end);
          fn.set(mostFactor, fn.constant(MOST_FACTOR));
        });
      });
      fn.store(w.Pointer.to(this.control).at(CONTROL.step), step);
      return count;
    });
  }

  private copyCursors(fn: FunctionBuilder, fromAccepted: boolean): void {
    fn.repeat(this.groups.length, 8, (delay) => {
      fn.store(this.cursor(0, !fromAccepted).at(delay), this.cursor(0, fromAccepted).at(delay).load('i32'));
    });
  }

  /** Puts x + h·Σ a_j·k_j into the slots of the present values. */
  private stageState(fn: FunctionBuilder, stage: number, h: w.Value): void {
    const { lanes, offsets } = this.packs;
    const rise = this.combination(fn, STAGE_WEIGHTS[stage], h);
    this.forEachVariable(fn, (variable, rows) => {
      const target = w.Pointer.to(this.slots).at(variable, lanes);
      rows.forEach((row, pack) => fn.store(target.at(offsets[pack]), w.add(row(this.context.state), rise(row))));
    });
  }

  private measure(fn: FunctionBuilder, h: w.Value): w.Value {
    const meter = new ErrorMeter(fn, this.context.scale);
    const error = this.combination(fn, ERROR_WEIGHTS, h);
    this.forEachVariable(fn, (variable, rows) => {
      meter.add(variable, w.lane(rows[0](this.context.state), 0), w.lane(rows[0](this.slots), 0), rows.map(error));
    });
    return meter.result();
  }

  /** Writes the step's quartic, as `DormandPrince.writePiece` does, and moves the state on. */
  private accept(fn: FunctionBuilder, h: w.Value, piece: w.Pointer): void {
    const { state, rate, scale } = this.context;
    const { lanes, offsets } = this.packs;
    const bubbleOf = this.combination(fn, BUBBLE_WEIGHTS, h);
    const start = new w.Pointer(0, fn.let(piece.address));
    const width = fn.let(this.packs.spread(h));
    this.forEachVariable(fn, (variable, rows) => {
      rows.forEach((row, pack) => {
        const [x, next, nextRate] = [state, this.slots, this.k[NODES.length - 1]].map((array) => fn.let(row(array)));
        const bubble = fn.let(bubbleOf(row));
        const rise = fn.let(w.subtract(next, x));
        const first = fn.let(w.multiply(width, row(rate)));
        const lag = fn.let(w.subtract(rise, first));
        const twist = fn.let(w.sum([w.subtract(rise, w.multiply(width, nextRate)), lag, bubble]));
        const terms = [x, first, w.add(lag, twist), w.negate(w.add(twist, bubble)), bubble];
        terms.forEach((term, j) => fn.store(start.at(variable, TERMS * lanes).at(j * lanes + offsets[pack]), term));
        fn.store(w.Pointer.to(state).at(variable, lanes).at(offsets[pack]), next);
        fn.store(w.Pointer.to(rate).at(variable, lanes).at(offsets[pack]), nextRate);
      });
    });
    noteAccepted(fn, scale, w.Pointer.to(state), this.mostUnrolled);
    this.copyCursors(fn, false);
  }
}

/** Loads one pack of one variable from any array that is laid out like the state. */
type Row = (array: Float64Array) => w.Value;
