// Runs a program that is too long to write out as code, such as the Jacobian of 160 age groups.
// src/compiler/tape.ts writes it: each instruction is a code, a target and its operands, as 32-bit words.
import { addProduct, zero } from "./lanes";
import { Real } from "./model";
import {
  choose,
  cos,
  eq,
  exactPow,
  exp,
  le,
  log,
  log10,
  lookup,
  lt,
  multiply,
  overridden,
  pow,
  sin,
  tanh,
} from "./operations";

enum Code {
  End,
  Copy,
  Add,
  Sub,
  Mul,
  Div,
  Neg,
  Abs,
  Floor,
  Sqrt,
  Min,
  Max,
  Lt,
  Le,
  Eq,
  Choose,
  Overridden,
  Exp,
  Log,
  Log10,
  Sin,
  Cos,
  Tanh,
  Pow,
  ExactPow,
  Lookup,
  Dot,
  Multiply,
}

/** What the two low bits of an address word count from: nothing, the frame, the state, the output. */
const BASES = memory.data(16);

/** @inline */
function address(at: usize): usize {
  const word = <usize>load<u32>(at);
  return <usize>load<u32>(BASES + (word & 3) * 4) + (word & ~3);
}

/** @inline */
function operand(at: usize): v128 {
  return v128.load(address(at));
}

function ofOne(code: i32, a: v128): v128 {
  switch (code) {
    case Code.Abs:
      return v128.abs<Real>(a);
    case Code.Floor:
      return v128.floor<Real>(a);
    case Code.Sqrt:
      return v128.sqrt<Real>(a);
    case Code.Exp:
      return exp(a);
    case Code.Log:
      return log(a);
    case Code.Log10:
      return log10(a);
    case Code.Sin:
      return sin(a);
    case Code.Cos:
      return cos(a);
    default:
      return tanh(a);
  }
}

function ofTwo(code: i32, a: v128, b: v128): v128 {
  switch (code) {
    case Code.Div:
      return v128.div<Real>(a, b);
    case Code.Min:
      return v128.min<Real>(a, b);
    case Code.Max:
      return v128.max<Real>(a, b);
    case Code.Lt:
      return lt(a, b);
    case Code.Le:
      return le(a, b);
    case Code.Eq:
      return eq(a, b);
    case Code.Overridden:
      return overridden(a, b);
    case Code.Pow:
      return pow(a, b);
    default:
      return exactPow(a, b);
  }
}

function dot(operands: usize, terms: usize): v128 {
  let total = zero();
  for (let at = operands; at < operands + terms * 4; at += 4)
    total = addProduct(total, operand(at), operand(at + terms * 4));
  return total;
}

/** The first word of an instruction holds its code in the low byte, and its count of operands above. */
export function runTape(tape: usize, frame: usize, state: usize, out: usize): void {
  store<u32>(BASES, frame, 4);
  store<u32>(BASES, state, 8);
  store<u32>(BASES, out, 12);
  for (let head = load<i32>(tape); head !== Code.End; head = load<i32>(tape)) {
    const code = head & 255;
    const count = <usize>(head >> 8);
    const target = address(tape + 4);
    const at = tape + 8;
    tape = at + count * 4;
    if (code === Code.Mul) v128.store(target, v128.mul<Real>(operand(at), operand(at + 4)));
    else if (code === Code.Copy) v128.store(target, operand(at));
    else if (code === Code.Add) v128.store(target, v128.add<Real>(operand(at), operand(at + 4)));
    else if (code === Code.Sub) v128.store(target, v128.sub<Real>(operand(at), operand(at + 4)));
    else if (code === Code.Neg) v128.store(target, v128.neg<Real>(operand(at)));
    else if (code === Code.Dot) v128.store(target, dot(at, count >> 1));
    else if (code === Code.Choose) v128.store(target, choose(operand(at), operand(at + 4), operand(at + 8)));
    else if (code === Code.Lookup) v128.store(target, lookup(address(at), operand(at + 4)));
    else if (code === Code.Multiply) {
      multiply(
        address(at),
        load<u32>(at, 4),
        load<u32>(at, 8),
        load<i32>(at, 12),
        address(at + 16),
        load<i32>(at, 20),
        target,
      );
    } else v128.store(target, count === 1 ? ofOne(code, operand(at)) : ofTwo(code, operand(at), operand(at + 4)));
  }
}
