export interface Correction {
  release: string;
  /** Matches the lines that the upgrade test prints for it, and no others. */
  differences: RegExp;
  reason: string;
}

/** What a release said that is now changed on purpose. One that matches nothing fails the test. */
export const CORRECTIONS: Correction[] = [
  {
    release: '0.1',
    differences:
      /^GET \S+\/quote\?member=018cf451-0680-765c-b2cb-9fa24396c137 as admin: body\.(firstDay|lastDay|endsAt|cutoffAt|timeline\[\d+\]\.(at|day)) was/,
    reason: 'A renewal for old-zone@example.org, after a change of zone, was quoted a day short.',
  },
  {
    release: '0.1',
    differences: /^GET \S+\/messages as (auditor|north-staff): body\.data\[\d+\]\.(text|html) was/,
    reason: "A stored letter's links are hidden from readers who may not act for the member.",
  },
  {
    release: '0.1',
    differences:
      /^GET \S+\/payments(\.csv)? as north-staff: (body\.data|rows)\[[34]\]\.(term|First day|Last day) was/,
    reason: "A payment no longer shows a term that has moved out of the reader's chapters.",
  },
  {
    release: '0.1',
    differences:
      /^GET \S+\/staff as (admin|owner): body\.data\[\d+\]\.scopes had (25 items, and has 27|19 items, and has 20)$/,
    reason: 'Staff have gained `announcements:write`, and owners `apps:manage` too.',
  },
];

export function uncorrected(differences: string[], corrections: Correction[]) {
  return [
    ...differences.filter((line) => !corrections.some((each) => each.differences.test(line))),
    ...corrections
      .filter((each) => !differences.some((line) => each.differences.test(line)))
      .map((each) => `This correction matches nothing: ${each.reason}`),
  ];
}
