/** What an operator can filter terms by in the Temporal UI. */
export const ATTRIBUTES = {
  member: { name: 'TenureMember', type: 'KEYWORD' },
  plan: { name: 'TenurePlan', type: 'KEYWORD' },
  chapter: { name: 'TenureChapter', type: 'KEYWORD' },
  state: { name: 'TenureState', type: 'KEYWORD' },
  end: { name: 'TenureEndsAt', type: 'DATETIME' },
  revision: { name: 'TenureRevision', type: 'INT' },
} as const;
