// Whatever a test opens is closed after it, in reverse. What `beforeAll` opens lasts for the file.
const forFile: (() => unknown)[] = [];
let forTest: (() => unknown)[] | null = null;

export function closeLater(close: () => unknown) {
  (forTest ?? forFile).push(close);
}

async function closeAll(closers) {
  for (const close of closers.splice(0).reverse()) await close();
}

beforeEach(() => {
  forTest = [];
});
afterEach(async () => {
  await closeAll(forTest);
  forTest = null;
});
afterAll(() => closeAll(forFile));
