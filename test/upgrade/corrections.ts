export interface Correction {
  release: string;
  /** Matches the lines that the upgrade test prints for it, and no others. */
  differences: RegExp;
  reason: string;
}

/** What a release said that is now changed on purpose. One that matches nothing fails the test. */
export const CORRECTIONS: Correction[] = [];

export function uncorrected(differences: string[], corrections: Correction[]) {
  return [
    ...differences.filter((line) => !corrections.some((each) => each.differences.test(line))),
    ...corrections
      .filter((each) => !differences.some((line) => each.differences.test(line)))
      .map((each) => `This correction matches nothing: ${each.reason}`),
  ];
}
