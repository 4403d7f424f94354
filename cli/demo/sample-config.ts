export const SAMPLE_CONFIG = `
organisation:
  name: Harbour Rowing Club (sample data)
  timeZone: America/Los_Angeles
  currency: usd
  bank: { name: Sample Club, sortCode: 00-00-00, account: '00000000' }
  howToPay: This is a sample club, so please pay nothing.
chapters:
  - { code: north, name: North Bay }
  - { code: south, name: South Bay }
groups:
  - { code: members, name: Members, permissions: [boats.book] }
  - { code: racing, name: Racing squad, permissions: [boats.book, regattas.enter] }
fields:
  - { code: side, label: Side, type: choice, choices: [Port, Starboard, Either], access: edit }
  - { code: swim-test, label: Swim test passed, type: date, access: read }
plans:
  - code: annual
    name: Annual
    description: Club boats, the gym and the bar, all year.
    price: 12000
    term: { kind: rolling, length: P1Y }
    grace: P60D
    track: club
  - code: racing
    name: Racing
    description: All of Annual, with coaching and regatta entries.
    price: 24000
    term: { kind: rolling, length: P1Y }
    grace: P60D
    track: club
  - code: family
    name: Family
    description: For you and up to three more at one address.
    price: 30000
    approval: true
    term: { kind: rolling, length: P1Y }
    grace: P60D
    track: club
    seats:
      - { plan: annual, count: 3, method: copy, price: 6000 }
  - code: junior
    name: Junior
    description: Under 18, for the school year.
    price: 6000
    term: { kind: fixed, length: P1Y, starts: 09-01, rollover: 07-01 }
    grace: P30D
  - code: life
    name: Life
    description: Never renew again.
    price: 150000
    term: { kind: lifetime }
    track: club
  - code: taster
    name: Half-minute taster
    price: 100
    term: { kind: rolling, length: PT32S }
    grace: PT18S
    track: club
    archived: true
    reminders:
      - { template: renew-soon, anchor: end, offset: -PT22S }
      - { template: renew-now, anchor: end, offset: -PT8S }
      - { template: in-grace, anchor: end, offset: PT5S }
      - { template: last-chance, anchor: cutoff, offset: -PT6S }
grants:
  - { plan: annual, group: members }
  - { plan: racing, group: members }
  - { plan: racing, group: racing, grace: false }
  - { plan: family, group: members }
  - { plan: junior, group: members }
  - { plan: life, group: members }
  - { plan: taster, group: members }
`;
