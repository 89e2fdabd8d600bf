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
      let best = c;
      for (let r = c + 1; r < size; r++) {
        if (Math.abs(matrix[r * stride + c]) > Math.abs(matrix[best * stride + c])) best = r;
      }
      const pivot = matrix[best * stride + c];
      if (Math.abs(pivot) < 1e-13) return false;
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
    const last = --this.size;
    cells.copyWithin(variable * stride, last * stride, last * stride + last + 1);
    for (let r = 0; r < last; r++) cells[r * stride + constraint] = cells[r * stride + last];
  }

  copyFrom(other: Inverse): void {
    this.size = other.size;
    this.cells.set(other.cells.subarray(0, other.size * this.stride));
  }

  #swapAndScale(matrix: Float64Array, row: number, from: number, scale: number): void {
    for (let k = 0, a = row * this.stride, b = from * this.stride; k < this.size; k++, a++, b++) {
      const value = matrix[b];
      matrix[b] = matrix[a];
      matrix[a] = value * scale;
    }
  }

  #subtract(matrix: Float64Array, row: number, from: number, factor: number, start: number): void {
    const [a, b] = [row * this.stride, from * this.stride];
    for (let k = start; k < this.size; k++) matrix[a + k] -= factor * matrix[b + k];
  }
}
