// A cell that is merged over several rows holds its value in the first of them only.
import { LIMITS, rowTooLong, type TableRow } from '../../domain/files/table.js';

export class MergedCells {
  private readonly byColumn = new Map<number, { value: string; lastLine: number }>();

  add(column: number, value: string, lastLine: number): void {
    this.byColumn.set(column, { value, lastLine });
  }

  /** Undefined for a row that no merged cell reaches down into. */
  fill({ line, cells }: TableRow): string[] | undefined {
    let filled: string[] | undefined;
    for (const [column, { value, lastLine }] of this.byColumn) {
      if (lastLine < line) this.byColumn.delete(column);
      else if (!cells[column]) (filled ??= [...cells])[column] = value;
    }
    if (filled && filled.join('').length > LIMITS.rowBytes) throw rowTooLong(`Line ${line}`);
    return filled && Array.from(filled, (cell?: string) => cell ?? '');
  }
}
