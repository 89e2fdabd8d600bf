/** Entries are at most about 1, so a best pivot below this is rounding noise, and the matrix singular. */
const SINGULAR = 1e-13;

/** The dense inverse of a simplex basis that gains and loses constraints. Row r belongs to variable r. */
export class Inverse {
  size = 0;
  /** Row-major, `stride` apart. */
  readonly cells: Float64Array;
  readonly #scratch: Float64Array;

  constructor(readonly stride: number) {
    this.cells = new Float64Array(stride * stride);
    this.#scratch = new Float64Array(stride * stride);
  }

  /** Inverts the matrix with these entries by Gauss-Jordan elimination. False if it is singular. */
  factor(size: number, entry: (row: number, column: number) => number): boolean {
    const { cells, stride } = this;
    const matrix = this.#scratch;
    this.size = size;
    for (let r = 0; r < size; r++) {
      for (let c = 0; c < size; c++) {
        matrix[r * stride + c] = entry(r, c);
        cells[r * stride + c] = r === c ? 1 : 0;
      }
    }
    for (let c = 0; c < size; c++) {
      const best = this.#largestInColumn(matrix, c);
      const pivot = matrix[best * stride + c];
      if (Math.abs(pivot) < SINGULAR) return false;
      this.#swapAndScale(matrix, c, best, 1 / pivot);
      this.#swapAndScale(cells, c, best, 1 / pivot);
      for (let r = 0; r < size; r++) {
        const factor = matrix[r * stride + c];
        if (r === c || factor === 0) continue;
        this.#subtract(matrix, r, c, factor, c);
        this.#subtract(cells, r, c, factor, 0);
      }
    }
    return true;
  }

  /** Replaces variable `leaving` by the one whose column, multiplied by this inverse, is `column`. */
  pivot(leaving: number, column: Float64Array): void {
    this.#swapAndScale(this.cells, leaving, leaving, 1 / column[leaving]);
    for (let r = 0; r < this.size; r++) {
      if (r !== leaving && column[r] !== 0) this.#subtract(this.cells, r, leaving, column[r], 0);
    }
  }

  /** Adds a constraint with its slack basic. `row` is the slack's row, without its final 1. */
  grow(row: Float64Array): void {
    const { cells, stride, size } = this;
    for (let k = 0; k < size; k++) {
      cells[size * stride + k] = row[k];
      cells[k * stride + size] = 0;
    }
    cells[size * stride + size] = 1;
    this.size++;
  }

  /** Removes a constraint and its basic slack. The last variable and the last constraint take their places. */
  shrink(variable: number, constraint: number): void {
    const { cells, stride } = this;
    this.size--;
    const last = this.size;
    cells.copyWithin(variable * stride, last * stride, last * stride + last + 1);
    for (let r = 0; r < last; r++) cells[r * stride + constraint] = cells[r * stride + last];
  }

  copyFrom(other: Inverse): void {
    this.size = other.size;
    this.cells.set(other.cells.subarray(0, other.size * this.stride));
  }

  /** The row, from the diagonal down, with the largest entry: the pivot that rounds least. */
  #largestInColumn(matrix: Float64Array, column: number): number {
    const { stride, size } = this;
    let best = column;
    for (let r = column + 1; r < size; r++) {
      if (Math.abs(matrix[r * stride + column]) > Math.abs(matrix[best * stride + column])) best = r;
    }
    return best;
  }

  /** Swaps two rows, and scales the one that is now at `row`. */
  #swapAndScale(matrix: Float64Array, row: number, from: number, scale: number): void {
    const target = row * this.stride;
    const source = from * this.stride;
    for (let k = 0; k < this.size; k++) {
      const value = matrix[source + k];
      matrix[source + k] = matrix[target + k];
      matrix[target + k] = value * scale;
    }
  }

  /** Takes `factor` times row `from` off `row`, from column `start` on. */
  #subtract(matrix: Float64Array, row: number, from: number, factor: number, start: number): void {
    const target = row * this.stride;
    const source = from * this.stride;
    for (let k = start; k < this.size; k++) matrix[target + k] -= factor * matrix[source + k];
  }
}
