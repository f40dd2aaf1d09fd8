import { outputAddress, statusAddress } from "../batch";
import { NEGATIVE } from "../status";

/** Hands one result to the host. A failed one is NaN. @inline */
export function report(column: i32, row: i32, value: f64, status: i32): void {
  store<f64>(outputAddress(column, row), status > NEGATIVE ? NaN : value);
  store<u8>(statusAddress(column, row), status);
}
